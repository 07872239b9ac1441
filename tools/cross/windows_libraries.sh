#!/bin/sh
# Builds the libraries of scarp.exe from Debian's source packages, into build/libraries/windows. Each is built once:
# to build them afresh, delete that folder.
set -eu
tools=$(cd "$(dirname "$0")" && pwd)
prefix=$(cd "$tools/../.." && pwd)/build/libraries/windows
host=x86_64-w64-mingw32
flags="-O2 -w -DNDEBUG -ffp-contract=off -Wa,-muse-unaligned-vector-move"
mkdir -p "$prefix/source" "$prefix/include" "$prefix/lib" "$prefix/licenses"

# compile LIBRARY FLAGS FILE...: for what needs no configuring. It adds to the library.
compile() {
  library=$1 more=$2
  shift 2
  # shellcheck disable=SC2016,SC2086 # The inner shell expands these, and the flags are split on purpose.
  printf '%s\n' "$@" | xargs -P "$(nproc)" -I {} sh -c '"$@" -c "$0" -o "$0.o"' {} $host-gcc-posix $flags $more
  printf '%s.o\n' "$@" | xargs $host-ar rcs "$prefix/lib/lib$library.a"
}

# configure OPTION...
configure() {
  cmake -S . -B cross -G Ninja -DCMAKE_SYSTEM_NAME=Windows -DCMAKE_SYSTEM_PROCESSOR=AMD64 -DCMAKE_BUILD_TYPE=None \
    -DCMAKE_C_COMPILER=$host-gcc-posix -DCMAKE_CXX_COMPILER=$host-g++-posix -DCMAKE_RC_COMPILER=$host-windres \
    -DCMAKE_C_FLAGS="$flags ${defines:-}" -DCMAKE_CXX_FLAGS="$flags" -DCMAKE_FIND_ROOT_PATH="$prefix;/usr/$host" \
    -DCMAKE_FIND_ROOT_PATH_MODE_LIBRARY=ONLY -DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY \
    -DCMAKE_FIND_ROOT_PATH_MODE_PACKAGE=ONLY -DCMAKE_INSTALL_PREFIX="$prefix" -DCMAKE_INSTALL_LIBDIR=lib \
    -DZLIB_LIBRARY=/usr/$host/lib/libz.a -DBUILD_SHARED_LIBS=OFF -DBUILD_TESTING=OFF "$@"
}

install_with_cmake() { configure "$@"; cmake --build cross --target install; }
headers() { cp -r "$@" "$prefix/include"; }

# Lua's code gets a section of its own, by which the sandbox knows it, and it is exported for modules written in C.
# MinGW's pow multiplies for a whole exponent, and only in long double does that round as on Linux.
build_lua() {
  cd src
  rm lua.c luac.c
  echo '#define luai_numpow(L, a, b) ((b) == 2 ? (a) * (a) : (double)powl(a, b))' >power.h
  compile lua "-DLUA_COMPAT_5_3 -DLUA_BUILD_AS_DLL -fno-reorder-functions -include power.h" ./*.c
  $host-objcopy --rename-section .text=.lua "$prefix/lib/liblua.a"
  headers lua.h luaconf.h lualib.h lauxlib.h
}

build_xxhash() { compile xxhash "" xxhash.c; headers xxhash.h; }
build_deflate() { compile deflate -I. lib/*.c lib/x86/*.c; headers libdeflate.h; }
build_glfw() { install_with_cmake -DGLFW_BUILD_EXAMPLES=OFF -DGLFW_BUILD_TESTS=OFF -DGLFW_BUILD_DOCS=OFF; }
build_png() { install_with_cmake -DPNG_SHARED=OFF -DPNG_EXECUTABLES=OFF -DPNG_TOOLS=OFF -DPNG_TESTS=OFF; }

build_jpeg() {
  configure -DENABLE_SHARED=OFF -DWITH_TURBOJPEG=OFF -DWITH_SIMD=OFF
  cmake --build cross --target jpeg-static
  cp cross/libjpeg.a "$prefix/lib"
  headers jpeglib.h jerror.h jmorecfg.h cross/jconfig.h
}

# libtiff and libzip link to these five's encoders. Scarp never calls them, so the slow ones are not optimized.
build_zstd() {
  compile zstd -DZSTD_DISABLE_ASM lib/common/*.c lib/decompress/*.c
  compile zstd "-O0 -DZSTD_NO_INLINE" lib/compress/*.c
  headers lib/zstd.h lib/zstd_errors.h
}

build_webp() {
  compile webp "-I. -O1" src/dec/*.c src/utils/*.c
  # shellcheck disable=SC2046 # No name has a space.
  compile webp "-I. -O1" $(find src/dsp sharpyuv -name '*.c' | grep -vE 'mips|msa|neon|enc|cost|ssim|sharpyuv')
  # shellcheck disable=SC2046
  compile webp "-I. -O0" src/enc/*.c $(find src/dsp sharpyuv -name '*.c' | grep -vE 'mips|msa|neon' | grep -E 'enc|cost|ssim|sharpyuv')
  headers src/webp
}

build_lerc() {
  compile Lerc "-O1 -std=c++17 -DLERC_STATIC" src/LercLib/*.cpp src/LercLib/Lerc1Decode/*.cpp
  headers src/LercLib/include/*.h
}

build_lzma() {
  configure -DENABLE_NLS=OFF -DXZ_NLS=OFF
  cmake --build cross --target liblzma
  cp cross/liblzma.a "$prefix/lib"
  headers src/liblzma/api/lzma.h src/liblzma/api/lzma
}

build_bzip2() {
  compile bz2 "" blocksort.c huffman.c crctable.c randtable.c compress.c decompress.c bzlib.c
  headers bzlib.h
}

build_tiff() {
  defines="-DLERC_STATIC -DLZMA_API_STATIC"
  install_with_cmake -Dtiff-tools=OFF -Dtiff-tests=OFF -Dtiff-contrib=OFF -Dtiff-docs=OFF -Dcxx=OFF -Djbig=OFF \
    -Dlibdeflate=ON -Djpeg=ON -Dlerc=ON -Dlzma=ON -Dwebp=ON -Dzstd=ON
}

build_zip() {
  install_with_cmake -DBUILD_TOOLS=OFF -DBUILD_REGRESS=OFF -DBUILD_EXAMPLES=OFF -DBUILD_DOC=OFF -DENABLE_LZMA=OFF \
    -DENABLE_ZSTD=OFF -DENABLE_GNUTLS=OFF -DENABLE_MBEDTLS=OFF -DENABLE_OPENSSL=OFF -DENABLE_WINDOWS_CRYPTO=OFF
}

build_imath() { install_with_cmake; }

build_openexr() {
  configure -DOPENEXR_BUILD_TOOLS=OFF -DOPENEXR_INSTALL_EXAMPLES=OFF
  cmake --build cross --target OpenEXRCore
  cp cross/src/lib/OpenEXRCore/libOpenEXRCore*.a "$prefix/lib/libOpenEXRCore.a"
  headers src/lib/OpenEXRCore/openexr*.h cross/cmake/OpenEXRConfig.h
}

# build NAME SOURCE_PACKAGE: the license comes last, and so marks a library as done.
build() {
  [ ! -f "$prefix/licenses/$2.txt" ] || return 0
  echo "Building $2 for Windows" >&2
  work=$prefix/source/$1
  rm -rf "$work"
  mkdir "$work"
  set +e
  (
    set -e
    cd "$work"
    "$tools/archive.sh" source apt-get source -qq --only-source "$2"
    cd ./*/
    copyright=$PWD/debian/copyright
    "build_$1"
    cp "$copyright" "$prefix/licenses/$2.txt"
  ) >"$work.log" 2>&1
  status=$?
  set -e
  [ $status = 0 ] || { tail -n 30 "$work.log" >&2; echo "$2 did not build: see $work.log" >&2; exit 1; }
  rm -rf "$work" "$work.log"
}

build lua lua5.4
build xxhash xxhash
build deflate libdeflate
build glfw glfw3
build png libpng1.6
build jpeg libjpeg-turbo
build zstd libzstd
build webp libwebp
build lerc lerc
build lzma xz-utils
build bzip2 bzip2
build tiff tiff
build zip libzip
build imath imath
build openexr openexr
headers /usr/include/stb
