// The tables of the built-in calculi. Each stands in the file of its paper.
#pragma once

#include <array>

#include "calculi/calculus.hpp"

namespace mutilde {

std::vector<Calculus> lambda_calculi();
std::vector<Calculus> baba_calculi();
std::vector<Calculus> sequent_calculi();
std::vector<Calculus> let_calculi();
std::vector<Calculus> audebaud_calculi();

inline constexpr std::array kTables{lambda_calculi, baba_calculi, sequent_calculi, let_calculi,
                                    audebaud_calculi};

}  // namespace mutilde
