#!/usr/bin/env bash
# Fills a folder with what Debian has no WebAssembly package of: utf8proc, and the part of the C++
# runtime that throws exceptions. Both are compiled from Debian's source packages.
set -euo pipefail
folder=$1
[[ ! -e $folder/done ]] || exit 0
mkdir -p "$folder"/{include,source/lists/partial,source/cache}
cd "$folder/source"

apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)' 'Origin: Debian' | sort -u >sources.list
apt=(apt-get -qq -o "Dir::Etc::SourceList=$PWD/sources.list" -o Dir::Etc::SourceParts=/nonexistent
  -o "Dir::State::Lists=$PWD/lists" -o "Dir::Cache=$PWD/cache" -o APT::Sandbox::User="$(id -un)")
"${apt[@]}" update
"${apt[@]}" source --download-only llvm-toolchain-19 utf8proc >/dev/null
tar -xf llvm-toolchain-19_*.orig.tar.xz --strip-components=1 --wildcards --no-wildcards-match-slash \
  '*/libcxx/src' '*/libcxxabi/src' '*/libcxxabi/include' '*/libunwind/src' '*/libunwind/include'
tar -xf utf8proc_*.orig.tar.* --strip-components=1 --wildcards '*/utf8proc.[ch]' '*/utf8proc_data.c'

flags=(--target=wasm32-wasi -fwasm-exceptions -mbulk-memory -fno-stack-protector -O2 -DNDEBUG -w -c
  -D__USING_WASM_EXCEPTIONS__ -Ilibunwind/include -Ilibcxxabi/include -Ilibcxx/src)
clang-19 "${flags[@]}" -DUTF8PROC_STATIC utf8proc.c -o ../utf8proc.o
clang-19 "${flags[@]}" -D_LIBUNWIND_HIDE_SYMBOLS libunwind/src/Unwind-wasm.c -o ../runtime-unwind.o
for unit in libcxxabi/src/cxa_{exception,personality,exception_storage,handlers,aux_runtime} \
  libcxx/src/{new,new_helpers,string,stdexcept}; do
  clang++-19 "${flags[@]}" -std=c++23 -D_LIBCXXABI_HAS_NO_THREADS -D_LIBCXXABI_BUILDING_LIBRARY \
    -D_LIBCPP_BUILDING_LIBRARY -DLIBCXX_BUILDING_LIBCXXABI "$unit.cpp" -o "../runtime-${unit##*/}.o"
done

cp utf8proc.h ../include
ln -sf /usr/include/{boost,CLI,fmt,nlohmann} ../include
cd ..
rm -r source
touch done
