# A project of its own that uses mutilde. It finds an installed copy; or, with
# -DMUTILDE_GIT=<URL or path>, it fetches and builds one.
cmake_minimum_required(VERSION 3.20)
project(embedding LANGUAGES CXX)

if(MUTILDE_GIT)
  include(FetchContent)
  FetchContent_Declare(mutilde GIT_REPOSITORY ${MUTILDE_GIT} GIT_TAG main)
  FetchContent_MakeAvailable(mutilde)
else()
  find_package(mutilde REQUIRED)
endif()

add_executable(embedding main.cpp)
target_link_libraries(embedding PRIVATE mutilde::mutilde)
