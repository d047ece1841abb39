find_path(CLI11_INCLUDE_DIR CLI/App.hpp REQUIRED)
find_path(EDIT_INCLUDE_DIR histedit.h REQUIRED)
find_library(EDIT_LIBRARY edit REQUIRED)
# Loading it and the three libraries under it is an eighth of a small command, so archives are preferred.
include(CheckFunctionExists)
set(CMAKE_REQUIRED_LIBRARIES -l:libedit.a -l:libtinfo.a -l:libbsd.a -l:libmd.a)
check_function_exists(el_init mutilde_has_edit_archives)
if(mutilde_has_edit_archives AND NOT MUTILDE_SANITIZE)
  set(EDIT_LIBRARY ${CMAKE_REQUIRED_LIBRARIES})
endif()
unset(CMAKE_REQUIRED_LIBRARIES)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/(main|allocation)\\.cpp$")
add_library(mutilde_cli STATIC ${sources})
compile_in_batches(mutilde_cli)
target_compile_definitions(mutilde_cli PUBLIC MUTILDE_VERSION="${PROJECT_VERSION}")
target_include_directories(mutilde_cli SYSTEM PRIVATE ${CLI11_INCLUDE_DIR} ${EDIT_INCLUDE_DIR})
target_link_libraries(mutilde_cli PUBLIC mutilde_internal PRIVATE ${EDIT_LIBRARY})

add_executable(mutilde_program main.cpp allocation.cpp ${inner_loops})
set_target_properties(mutilde_program PROPERTIES OUTPUT_NAME mutilde RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(mutilde_program PRIVATE mutilde_cli)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT MUTILDE_SANITIZE)
  # Loading the C++ runtime takes longer than most commands do.
  target_link_options(mutilde_program PRIVATE -static-libstdc++ -static-libgcc)
endif()
add_custom_command(TARGET mutilde_program POST_BUILD
  COMMAND mutilde_program --man-page > ${PROJECT_BINARY_DIR}/mutilde.1
  COMMAND mutilde_program --bash-completion > ${PROJECT_BINARY_DIR}/mutilde.bash)
