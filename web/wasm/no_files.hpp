// The C++ library of WASI has no file streams. CLI11 names one, for a feature that is not used.
#pragma once

#ifdef __wasm__
#include <sstream>

template <>
class std::basic_ifstream<char> : public std::istringstream {
 public:
  explicit basic_ifstream(const std::string& /*name*/) { setstate(failbit); }
};
#endif
