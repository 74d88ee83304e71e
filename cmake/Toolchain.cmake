set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE AND PROJECT_IS_TOP_LEVEL)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    # The hot loops are vectorised by hand, so -O3 would only lengthen the build.
    string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
    # Rounding must not depend on which multiplications and additions the compiler chooses to fuse.
    add_compile_options(-Wall -Wextra -Wconversion -ffp-contract=off)
    # Any of our code may go into a shared library. Programs get the same flags, or they could not share precompiled headers.
    add_compile_options(-fPIC -fno-semantic-interposition -fvisibility-inlines-hidden)
    if(CORDAGE_WERROR)
        add_compile_options(-Werror)
    endif()
endif()

find_program(CORDAGE_CCACHE ccache)
if(CORDAGE_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    # With a base directory, checkouts in different folders share one cache.
    set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}
        CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime CCACHE_INODECACHE=1 ${CORDAGE_CCACHE})
    add_compile_options($<$<CXX_COMPILER_ID:GNU>:-fpch-preprocess>)
endif()

include(CheckLinkerFlag)
check_linker_flag(CXX -fuse-ld=mold CORDAGE_HAS_MOLD)
if(CORDAGE_HAS_MOLD)
    add_link_options(-fuse-ld=mold -Wl,--as-needed)
endif()
