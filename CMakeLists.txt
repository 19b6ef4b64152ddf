# Builds the compiled modules. pip runs this through scikit-build-core; see pyproject.toml.
cmake_minimum_required(VERSION 3.18...3.30)
project(verified_maxcon LANGUAGES CXX)

option(MAXCON_STRICT "Treat compiler warnings as errors" OFF)
option(MAXCON_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(MAXCON_AVX512 "Build the solver's kernels for AVX-512, on x86-64" ON)

if(NOT CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang" OR MSVC)
  message(FATAL_ERROR "The compiled modules need GCC or Clang.")
endif()

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(
  COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

# Builds one Python module from one source file, and installs it beside that file.
function(add_compiled_module name source)
  nanobind_add_module(${name} NOMINSIZE NOSTRIP NB_SUPPRESS_WARNINGS ${source})
  # A fused multiply-add would round differently on different machines.
  target_compile_options(${name} PRIVATE -Wall -Wextra -Wshadow -ffp-contract=off)
  if(MAXCON_STRICT)
    target_compile_options(${name} PRIVATE -Werror)
  endif()
  if(MAXCON_SANITIZE)
    set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
    target_compile_options(${name} PRIVATE ${sanitizers} -O1 -g1)
    target_link_options(${name} PRIVATE ${sanitizers})
  endif()
  get_filename_component(folder ${source} DIRECTORY)
  install(TARGETS ${name} LIBRARY DESTINATION ${folder})
endfunction()

add_compiled_module(_loops verified_maxcon/verification/fast/loops/module.cpp)

# Builds the solver's kernels for one back end. Further arguments are its compiler flags.
function(add_kernels backend)
  set(name _kernels_${backend})
  add_compiled_module(${name} verified_maxcon/convolution/kernels/module.cpp)
  target_compile_definitions(${name} PRIVATE MAXCON_MODULE=${name})
  target_compile_options(${name} PRIVATE ${ARGN})
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND NOT MAXCON_SANITIZE)
    # This gives loops as fast as -O3 does, and compiles in half the time.
    target_compile_options(${name} PRIVATE -O2 -ftree-vectorize -fvect-cost-model=dynamic)
  endif()
endfunction()

add_kernels(baseline -DMAXCON_BASELINE)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$" AND NOT CMAKE_OSX_ARCHITECTURES MATCHES arm)
  add_kernels(avx2 -mavx2)
  if(MAXCON_AVX512)
    add_kernels(avx512 -mavx512f -mavx512bw -mavx512vl -mavx512dq -mprefer-vector-width=512)
  endif()
endif()
