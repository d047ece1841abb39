// Each result as JSON and as text, and some as pictures in Graphviz's DOT. Nothing here computes.
#pragma once

#include "commands/render/view.hpp"
#include "commands/results.hpp"
#include "commands/stored_terms.hpp"

namespace mutilde::commands {

Json to_json(const Denoted& result, const View& view);
Json to_json(const Ascribed& result, const View& view);
Json to_json(const Chained& result, const View& view);
Json to_json(const Principal& result, const View& view);
Json to_json(const Embedded& result, const View& view);
Json to_json(const Sized& result, const View& view);
Json to_json(const Grown& result, const View& view);
Json to_json(const Compared& result, const View& view);
Json to_json(const Judged& result, const View& view);
Json to_json(const Evaluated& result, const View& view);
std::vector<Json> to_json(const Printed& result, const View& view);
Json to_json(const Reached& result, const View& view);
Json to_json(const Verified& result, const View& view);
Json to_json(const Normalised& result, const View& view);
Json to_json(const Decoded& result, const View& view);
Json to_json(const Converted& result, const View& view);
Json to_json(const Translated& result, const View& view);
Json to_json(const Reduced& result, const View& view);
Json to_json(const Offered& result, const View& view);
Json to_json(const Explored& result, const View& view);
Json to_json(const Checked& result, const View& view);
Json to_json(const Typed& result, const View& view);
std::vector<Json> to_json(const Listed& result, const View& view);

std::string to_text(const Denoted& result, const View& view);
std::string to_text(const Ascribed& result, const View& view);
std::string to_text(const Chained& result, const View& view);
std::string to_text(const Principal& result, const View& view);
std::string to_text(const Embedded& result, const View& view);
std::string to_text(const Sized& result, const View& view);
std::string to_text(const Grown& result, const View& view);
std::string to_text(const Compared& result, const View& view);
std::string to_text(const Judged& result, const View& view);
std::string to_text(const Evaluated& result, const View& view);
std::string to_text(const Printed& result, const View& view);
std::string to_text(const Reached& result, const View& view);
std::string to_text(const Verified& result, const View& view);
std::string to_text(const Normalised& result, const View& view);
std::string to_text(const Decoded& result, const View& view);
std::string to_text(const Converted& result, const View& view);
std::string to_text(const Translated& result, const View& view);
std::string to_text(const Reduced& result, const View& view);
std::string to_text(const Offered& result, const View& view);
std::string to_text(const Explored& result, const View& view);
std::string to_text(const Checked& result, const View& view);
std::string to_text(const Typed& result, const View& view);
std::string to_text(const Listed& result, const View& view);

std::string to_dot(const Denoted& result, const View& view);
std::string to_dot(const Chained& result, const View& view);
std::string to_dot(const Embedded& result, const View& view);
std::string to_dot(const Sized& result, const View& view);
std::string to_dot(const Grown& result, const View& view);
std::string to_dot(const Explored& result, const View& view);
std::string to_dot(const Checked& result, const View& view);

Json to_json(const Explanation& explanation, const View& view);
std::string to_text(const Explanation& explanation, const View& view);
/// Such as "x : o → o, a : ω".
std::string assumptions_in(const Environment& environment, const Domain& tower, const View& view);

/// Adds the fields that were asked for: `program`, and `context` for a witness.
Json with_program(Json json, const Demonstration& demonstration);
Json with_context(Json witness, const Demonstration& demonstration);
/// The lines about the context, if one was asked for.
std::string context_in(const Demonstration& demonstration, const View& view);

Json proof_json(const Proof& proof, TermWriter& terms);
Json proofs_json(const std::vector<Proof>& proofs, TermWriter& terms);
Json to_json(const Difference& difference, TermWriter& terms);
std::string pairs_in(const Proof& proof, const View& view);

/// Null if there is none.
Json to_json(const std::optional<Witness>& witness);
Json to_json(const Environment& environment, const Domain& tower);
/// The point, the two responses, and the commands that replay them, with the terms as they were
/// typed, if they were, and with the `extra` options.
std::string describe(const Witness& witness, const Model& model, const Both<Term>& terms,
                     const View& view, const std::vector<Input>& typed = {},
                     const std::string& extra = {});

/// Puts user's text into a label, where it stays text.
std::string dot_label(std::string_view text);
std::string dot_graph(std::string_view attributes, const std::string& title,
                      const std::string& legend, const std::string& body);

}  // namespace mutilde::commands
