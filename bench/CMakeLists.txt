file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(bench ${sources})
target_link_libraries(bench PRIVATE mutilde_cli)
target_compile_definitions(bench PRIVATE
  MUTILDE_PROGRAM="$<TARGET_FILE:mutilde_program>"
  MUTILDE_BENCH="${CMAKE_CURRENT_SOURCE_DIR}"
  MUTILDE_SCRATCH="${CMAKE_CURRENT_BINARY_DIR}/scratch")
