file(GLOB runtime ${PROJECT_BINARY_DIR}/runtime/runtime-*.o)
add_executable(mutilde_wasm front.cpp system.cpp ../../cli/arguments.cpp ../../cli/manual.cpp)
set_target_properties(mutilde_wasm PROPERTIES OUTPUT_NAME mutilde.wasm RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_definitions(mutilde_wasm PRIVATE MUTILDE_VERSION="${PROJECT_VERSION}" CLI11_HAS_FILESYSTEM=0)
target_compile_options(mutilde_wasm PRIVATE -include ${CMAKE_CURRENT_SOURCE_DIR}/no_files.hpp)
target_link_libraries(mutilde_wasm PRIVATE ${runtime} mutilde_internal)
# With -O0 clang runs no wasm-opt. That would inline the evaluators into callers that are entered once,
# and a running function never gets the engine's optimised code.
target_link_options(mutilde_wasm PRIVATE -O0 -mexec-model=reactor
  LINKER:--stack-first,-z,stack-size=33554432,--max-memory=4294967296,--strip-all,--export-table
  LINKER:--export=reserve_request,--export=perform_request,--allow-undefined-file=${CMAKE_CURRENT_SOURCE_DIR}/imports.txt)

# The rest is compiled for size, since it is loaded over the network.
set_source_files_properties(${inner_loops} ../../scheme/machine/run.cpp ../../semantics/denotation/circuit.cpp
                            TARGET_DIRECTORY mutilde PROPERTIES COMPILE_OPTIONS -O2 SKIP_PRECOMPILE_HEADERS ON)
