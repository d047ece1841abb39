cmake_minimum_required(VERSION 3.20)
project(mutilde VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "The meaning of untyped programs with control, in finite continuation models")

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" mutilde_is_main_project)
option(MUTILDE_PROGRAM "Build the command-line program" ${mutilde_is_main_project})
option(MUTILDE_TESTS "Build the tests and benchmarks, if Catch2 is found" ${mutilde_is_main_project})
option(MUTILDE_WERROR "Treat warnings as errors" OFF)
option(MUTILDE_BATCHES "Compile several files at a time, which is quicker from scratch" ON)
option(MUTILDE_FUZZ "Build the libFuzzer targets (needs clang)" OFF)
set(MUTILDE_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined or thread")

if(mutilde_is_main_project AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# The library may become part of a shared object, which should export only the public header.
if(NOT MUTILDE_WASM)
  set(CMAKE_POSITION_INDEPENDENT_CODE ON)
endif()
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
# -O3 makes the build longer and the program no faster.
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
include(GNUInstallDirs)
include(cmake/batches.cmake)

add_compile_options(-Wall -Wextra -Wconversion $<$<BOOL:${MUTILDE_WERROR}>:-Werror>)
# Descriptors make thread-local counters nearly as cheap in a shared object as in a program.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-mtls-dialect=gnu2 mutilde_has_tls_descriptors)
add_compile_options($<$<BOOL:${mutilde_has_tls_descriptors}>:-mtls-dialect=gnu2>)
if(MUTILDE_SANITIZE)
  add_compile_options(-fsanitize=${MUTILDE_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  # GCC's check for null misfires on thread-local objects once the linker has relaxed their
  # addresses. AddressSanitizer reports a real null access anyway.
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:-fno-sanitize=null>)
  add_link_options(-fsanitize=${MUTILDE_SANITIZE})
  add_compile_definitions(MUTILDE_SANITIZED)
endif()
# Boost before 1.81 would use what libc++ has removed.
add_compile_definitions(BOOST_NO_CXX98_FUNCTION_BASE=)
if(MUTILDE_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

if(NOT MUTILDE_WASM)
  find_package(Threads REQUIRED)
endif()
# Eigen takes a version in the request to exclude later major ones.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "Eigen 3.4 or later is needed, and this is ${Eigen3_VERSION}")
endif()
find_path(BOOST_INCLUDE_DIR boost/multiprecision/cpp_int.hpp REQUIRED)
find_path(JSON_INCLUDE_DIR nlohmann/json.hpp REQUIRED)
find_path(FMT_INCLUDE_DIR fmt/core.h REQUIRED)
find_path(UTF8PROC_INCLUDE_DIR utf8proc.h REQUIRED)
find_library(UTF8PROC_LIBRARY utf8proc REQUIRED)

# Each of these texts becomes a function of the library.
set(texts "")
function(embed_text paths function_name)
  set(content "")
  foreach(path IN LISTS paths)
    file(READ ${path} part)
    string(APPEND content "${part}")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  endforeach()
  string(REGEX MATCH "(.*)::(.*)" ignored ${function_name})
  set(texts "${texts}namespace ${CMAKE_MATCH_1} { std::string_view ${CMAKE_MATCH_2}() { return R\"text(${content})text\"; } }\n" PARENT_SCOPE)
endfunction()
embed_text(syntax/prelude.mu mutilde::prelude_text)
set(library_parts base numbers ports read dynamic cps srfi-1 textbooks eopl racket racket-syntax)
list(TRANSFORM library_parts REPLACE ".+" "scheme/definition/library/\\0.scm")
embed_text("${library_parts}" mutilde::scheme::library_text)
set(runtime_parts control numbers objects texts output tower)
list(TRANSFORM runtime_parts REPLACE ".+" "scheme/cps/runtime/\\0.js")
embed_text("${runtime_parts}" mutilde::scheme::javascript_runtime_text)
embed_text(checks/runnable/harness.scm mutilde::scheme_harness_text)
embed_text(checks/runnable/harness.js mutilde::javascript_harness_text)
configure_file(cmake/texts.cpp.in texts.cpp @ONLY)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS
     base/*.cpp syntax/*.cpp domains/*.cpp calculi/*.cpp cps/*.cpp semantics/*.cpp
     smt/*.cpp scheme/*.cpp checks/*.cpp
     commands/*.cpp api/*.cpp)
add_library(mutilde STATIC ${library_sources} ${PROJECT_BINARY_DIR}/texts.cpp)
add_library(mutilde::mutilde ALIAS mutilde)
target_compile_features(mutilde PUBLIC cxx_std_20)
target_include_directories(mutilde
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/api/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE ${PROJECT_SOURCE_DIR})
target_include_directories(mutilde SYSTEM PRIVATE
  ${BOOST_INCLUDE_DIR} ${FMT_INCLUDE_DIR} ${JSON_INCLUDE_DIR} ${UTF8PROC_INCLUDE_DIR}
  $<TARGET_PROPERTY:Eigen3::Eigen,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(mutilde PRIVATE $<TARGET_NAME_IF_EXISTS:Threads::Threads> ${UTF8PROC_LIBRARY})
set_source_files_properties(semantics/denotation/circuit.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>
                                                            SKIP_PRECOMPILE_HEADERS ON)
# Reading these again for each file would be a third of the build.
set(standard_headers <algorithm> <array> <atomic> <chrono> <deque> <functional> <map> <memory>
    <optional> <set> <span> <stdexcept> <string> <unordered_map> <unordered_set> <vector>)
target_precompile_headers(mutilde PRIVATE ${standard_headers})
set_source_files_properties(base/stack.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
# The library's code must fit a shared object, where a thread's list of free cells is dearer to reach.
# The program has its own copy of these, which makes evaluation a tenth faster.
set(inner_loops machine/by_name machine/by_value machine/heap trees/heads equality/conversion
    equality/compiled_conversion compiled/engine compiled/normaliser)
list(TRANSFORM inner_loops REPLACE ".+" "${PROJECT_SOURCE_DIR}/semantics/\\0.cpp")
set_source_files_properties(${inner_loops} base/stack.cpp base/text.cpp semantics/denotation/circuit.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# These would merge the jumps between instructions into one again.
set_source_files_properties(scheme/machine/run.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
  COMPILE_OPTIONS "$<$<CXX_COMPILER_ID:GNU>:-fno-gcse;-fno-crossjumping;-fno-tree-tail-merge;-fno-tree-pre;-fno-code-hoisting;--param=max-goto-duplication-insns=32>")
compile_in_batches(mutilde)

# For the program, tests and benchmarks, which use the internal headers.
add_library(mutilde_internal INTERFACE)
target_include_directories(mutilde_internal INTERFACE ${PROJECT_SOURCE_DIR})
target_include_directories(mutilde_internal SYSTEM INTERFACE ${FMT_INCLUDE_DIR})
target_link_libraries(mutilde_internal INTERFACE mutilde)

if(MUTILDE_WASM)
  add_subdirectory(web/wasm)
  return()
endif()
if(MUTILDE_PROGRAM)
  add_subdirectory(cli)
  if(MUTILDE_TESTS)
    enable_testing()
    add_subdirectory(tests)
    add_subdirectory(bench)
  endif()
endif()
if(mutilde_is_main_project)
  include(cmake/packaging.cmake)
endif()
