// False claims that a careless rule would prove, each with the evidence that it would accept.
#include "tests/cli/program.hpp"

namespace mutilde {
namespace {

std::string verifying(const std::string& json) {
  return format("printf %s {} | mutilde verify -", shell_word(json));
}

TEST_CASE("a constant of one model proves nothing in another") {
  check_cases(
      Sandbox(),
      {{"mutilde verify data/true-is-false.json", 1, "rejected"},
       {verifying(R"({"verdict":"below","model":"cbv","left":"[k] x","right":"[k] y","proof":)"
                  R"({"method":"induction","inferences":[{"rule":"backward","side":1},)"
                  R"({"rule":"heads"}],"parts":[{"method":"normal-forms","heads":1,)"
                  R"("left":"<top | mu~ z. [k] y>","right":"[k] y"}]}})"),
        1, "rejected"},
       {verifying(R"({"verdict":"below","model":"cbv","left":"[k] x","right":"[j] x","proof":)"
                  R"({"method":"congruence","parts":[{"method":"bisimulation","left":"[k] x",)"
                  R"("right":"[j] top","relation":[{"left":"[k] x","right":"[j] top",)"
                  R"("ground":"greatest"}]}]}})"),
        1, "the right is not the greatest"}});
}

TEST_CASE("verify checks the statement as it is written") {
  check_cases(Sandbox(),
              {{verifying(R"({"verdict":"equal","model":"cbv-data","proof":{"method":"identical"},)"
                          "\"left\":\"(string-length \\\"e\u0301\\\")\","
                          "\"right\":\"(string-length \\\"\u00e9\\\")\"}"),
                1, "not the same"},
               {verifying(R"({"verdict":"valid","model":"cbn","left":"x = x --","right":"y",)"
                          R"("instance":{"left":"x","right":"x"},"proof":{"method":"identical"}})"),
                2, "not the JSON result"}});
}

}  // namespace
}  // namespace mutilde
