#include "commands/term_files.hpp"

#include <filesystem>

#include "base/text.hpp"
#include "commands/commented_options.hpp"
#include "commands/output.hpp"
#include "scheme/syntax/reader.hpp"
#include "syntax/binary.hpp"

namespace mutilde::commands {
namespace {

bool is_binary(const Source& source) {
  return suffix_of(source.name()) == ".blc" || suffix_of(source.name()) == ".blc8";
}

// For an operand that is no term.
std::string hint_for(const Source& source) {
  const std::string text = source.slice(0, source.text().size());
  if (looks_like_a_file(text)) return format("; to read a file, write -f {}", shell_word(text));
  try {
    const bool is_datum = text.starts_with('(') && scheme::read_data(source).size() == 1;
    return is_datum && text.find_first_of("\\.") == std::string::npos &&
                   text.find("λ") == std::string::npos
               ? format("; if this is Scheme, add {@scheme}")
               : "";
  } catch (const InputError&) {
    return "";
  }
}

Parsed parse_with_hints(const Source& source, const Workspace& workspace,
                        const Options& options) try {
  return parse_whole(source, workspace.definitions, options.names());
} catch (const InputError& error) {
  throw InputError(error.what() + hint_for(source), error.place);
}

}  // namespace

bool looks_like_a_file(const std::string& word) {
  return word.find_first_of(" \\(") == std::string::npos && word.find("λ") == std::string::npos &&
         (is_scheme_file(word) ||
          std::ranges::count(split(".mu .lam .blc .blc8 .txt", ' '), suffix_of(word)) > 0);
}

bool is_scheme_file(const std::string& path) {
  return std::ranges::count(kSchemeSuffixes, suffix_of(path)) > 0;
}

Input operand_in(const std::shared_ptr<const Source>& source, const Workspace& workspace,
                 const Options& options) {
  if (!options.reads_scheme()) {
    Parsed parsed = parse_with_hints(*source, workspace, options);
    warn(*workspace.host, parsed.warnings);
    if (source->text().find(U"--") != std::u32string::npos)
      warn(*workspace.host, commented_options_in(Tokens(*source, Dialect::Term), 0, SIZE_MAX));
    return {source, std::make_shared<const Parsed>(std::move(parsed))};
  }
  const std::vector<scheme::Syntax> data = scheme::read_data(*source);
  if (data.empty())
    source->fail(source->text().size(), "expected an expression, but found the end of the input");
  if (data.size() > 1 && data[0].is_symbol())
    source->fail(data[1].offset,
                 "this is a second expression; in Scheme a call has parentheses, as in (f 1)");
  Input input = workspace.scheme_input(source);
  warn(*workspace.host, input.parsed->warnings);
  return input;
}

std::string beside(Host& host, const std::string& file, const std::string& relative) {
  const std::filesystem::path path = std::filesystem::path(file).parent_path() / relative;
  const std::string tidy = path.lexically_normal().string();
  return host.identify(tidy) == host.identify(path.string()) ? tidy : path.string();
}

scheme::Files files_of(Host& host) {
  return {[&host](const std::string& asker, const std::string& relative) {
    const std::string path = beside(host, asker, relative);
    return scheme::Files::Found{open_source(host, path == "-" ? "./-" : path, true),
                                host.identify(path)};
  }};
}

std::shared_ptr<const Source> open_source(Host& host, const std::string& path, bool as_scheme) {
  std::string bytes = host.read_file(path);
  if (suffix_of(path) == ".blc8") bytes = unpack_binary(path, bytes);
  auto source = std::make_shared<const Source>(
      path == "-" ? "<stdin>" : path, bytes,
      as_scheme || is_scheme_file(path) ? Source::Spelling::AsWritten : Source::Spelling::Tidied);
  if (source->guessed_latin1())
    note(host, source->name() + " is not UTF-8, and is read as Latin-1");
  return source;
}

// A script may have any name. It ends in ';' or '}', which no term does.
bool is_foreign(const Source& source) {
  if (suffix_of(source.name()) != ".lam") return is_binary(source);
  const Tokens tokens(source, Dialect::Lam);
  const Symbol last = tokens[tokens.limit - 1].symbol;
  return tokens.limit > 0 && last != Symbol::Semicolon && !tokens.at_word("calculus");
}

// A .lam file has no prelude, but sees what was loaded.
std::vector<Input> terms_in(const std::shared_ptr<const Source>& source, const Workspace& workspace,
                            bool lam) {
  std::vector<Parsed> terms;
  if (lam || suffix_of(source->name()) == ".lam") {
    Definitions loaded;
    for (const auto& [name, origin] : workspace.origins)
      loaded.define_for_input(name, workspace.definitions.at(name));
    terms = parse_lam_file(*source, loaded, workspace.names_in_files);
  } else if (is_binary(*source)) {
    terms = parse_binary(*source);
  } else {
    Options reading;
    if (workspace.names_in_files == Names::Letters) reading.add("letters");
    return {operand_in(source, workspace, reading)};
  }
  std::vector<Input> inputs;
  for (Parsed& parsed : terms) {
    warn(*workspace.host, parsed.warnings);
    inputs.push_back({source, std::make_shared<const Parsed>(std::move(parsed))});
  }
  return inputs;
}

void define_stem(const std::shared_ptr<const Source>& source, Workspace& workspace) {
  const std::vector<Input> terms = terms_in(source, workspace);
  const Source stem("<name>", std::filesystem::path(source->name()).stem().string());
  const Name name(stem.slice(0, stem.text().size()));
  if (terms.size() != 1) {
    throw InputError(format("{} has {}, so they cannot all be '{}'; -f takes each in turn",
                            source->name(), counted(terms.size(), "term"), name.text()));
  }
  if (name.text().find('`') != std::string::npos)
    throw InputError(source->name() + " cannot be loaded, since no name has a backquote in it");
  workspace.define({source, terms[0].parsed->begin}, name, terms[0].term());
}

}  // namespace mutilde::commands
