find_package(Catch2 QUIET)
if(NOT Catch2_FOUND)
  message(STATUS "Catch2 was not found, so there are no tests")
  return()
endif()

# The tests' own code is not worth optimising.
add_library(test_support STATIC support/main.cpp support/terms.cpp support/papers.cpp support/process.cpp support/programs.cpp
            support/uses.cpp)
target_link_libraries(test_support PUBLIC mutilde_internal Catch2::Catch2)
target_compile_definitions(test_support PUBLIC MUTILDE_ROOT="${PROJECT_SOURCE_DIR}" MUTILDE_BUILD="${PROJECT_BINARY_DIR}")
target_compile_options(test_support PUBLIC -O0)

function(add_tests name)
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE test_support)
  compile_in_batches(${name})
  add_test(NAME ${name} COMMAND ${name})
endfunction()

add_tests(unit_tests base/*.cpp syntax/*.cpp domains/*.cpp semantics/*.cpp calculi/*.cpp cps/*.cpp checks/*.cpp api/*.cpp scheme/*.cpp)
target_precompile_headers(unit_tests PRIVATE ${standard_headers})
add_tests(thread_tests threads/*.cpp)
add_tests(program_tests cli/*.cpp)
target_include_directories(program_tests SYSTEM PRIVATE ${JSON_INCLUDE_DIR})
target_compile_definitions(program_tests PRIVATE MUTILDE_CMAKE="${CMAKE_COMMAND}")
target_link_libraries(program_tests PRIVATE mutilde_cli)
add_dependencies(program_tests mutilde_program)

# The corpus is not part of the project. Without MUTILDE_CORPUS, this test reports a skip.
add_tests(corpus_tests corpus/*.cpp)
set_tests_properties(corpus_tests PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED")

# Without libFuzzer these are only compiled, so that they keep up with the source.
add_library(other_sources OBJECT fuzz/fuzz.cpp ../examples/embedding/main.cpp ../web/wasm/front.cpp ../web/wasm/system.cpp)
target_link_libraries(other_sources PRIVATE mutilde_cli)
target_include_directories(other_sources SYSTEM PRIVATE ${JSON_INCLUDE_DIR})
if(MUTILDE_FUZZ)
  add_executable(fuzz fuzz/fuzz.cpp)
  target_include_directories(fuzz SYSTEM PRIVATE ${JSON_INCLUDE_DIR})
  target_link_libraries(fuzz PRIVATE mutilde_cli -fsanitize=fuzzer)
endif()
