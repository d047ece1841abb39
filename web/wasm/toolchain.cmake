# WebAssembly with WASI, from Debian's packages. `runtime.sh` fills the folder `runtime` of the build.
set(MUTILDE_WASM ON)
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_SYSTEM_PROCESSOR wasm32)
set(CMAKE_CXX_COMPILER clang++-19)
set(CMAKE_CXX_COMPILER_TARGET wasm32-wasi)
set(CMAKE_AR llvm-ar-19)
set(CMAKE_RANLIB llvm-ranlib-19)
set(CMAKE_CXX_FLAGS_INIT "-fwasm-exceptions -mbulk-memory -fno-stack-protector")
set(CMAKE_CXX_FLAGS_RELEASE "-Os -DNDEBUG" CACHE STRING "")
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)

# The libraries that are only headers are linked into a folder of their own, away from the system's C library.
foreach(library BOOST CLI11 FMT JSON UTF8PROC)
  set(${library}_INCLUDE_DIR ${CMAKE_BINARY_DIR}/runtime/include CACHE PATH "")
endforeach()
set(UTF8PROC_LIBRARY ${CMAKE_BINARY_DIR}/runtime/utf8proc.o CACHE FILEPATH "")
set(Eigen3_DIR /usr/share/eigen3/cmake CACHE PATH "")
