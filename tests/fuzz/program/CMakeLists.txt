# A project of its own, since libFuzzer needs Clang and the parsers need little of the rest. `./run fuzz` builds it.
cmake_minimum_required(VERSION 3.25)
project(CordageFuzz LANGUAGES CXX)

find_package(fmt REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
get_filename_component(root ${PROJECT_SOURCE_DIR}/../../.. ABSOLUTE)

set(CMAKE_CXX_STANDARD 20)
set(sanitizers -fsanitize=fuzzer,address,undefined,float-cast-overflow -fno-sanitize-recover=all)
add_compile_options(${sanitizers} -O1 -gline-tables-only -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS)
add_link_options(${sanitizers})

add_library(parsers STATIC)
set_target_properties(parsers PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
target_include_directories(parsers PUBLIC ${root})
target_link_libraries(parsers PUBLIC fmt::fmt PRIVATE nlohmann_json::nlohmann_json)

# Each group is compiled as one file, because instrumenting the standard library's templates takes most of the time.
function(add_parsers group)
    list(TRANSFORM ARGN PREPEND ${root}/)
    file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
    list(FILTER sources EXCLUDE REGEX "/(Executable|Lowering)\\.cpp$") # these need the signal compiler
    target_sources(parsers PRIVATE ${sources})
    set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${group})
endfunction()

add_parsers(message core/message/*.cpp core/io/network/Fudi.cpp core/io/network/Osc.cpp core/io/midi/MidiFile.cpp)
add_parsers(patch core/patch/PatchFile.cpp core/patch/model/Patch.cpp core/patch/model/Property.cpp
    core/patch/model/Widget*.cpp core/patch/model/SlotOrder.cpp core/patch/NumberedCord.cpp core/patch/Text*.cpp)
add_parsers(pd core/patch/pd/*.cpp)
add_parsers(json core/patch/json/*.cpp)
add_parsers(formula core/formula/*.cpp)
add_parsers(ifl core/formula/ifl/*.cpp)
add_parsers(scores objects/scores/Grammar.cpp objects/scores/Sheet*.cpp)
add_parsers(targets tests/fuzz/targets/*.cpp)

# It uses a function that Clang looks for under another name than GCC gave it in fmt 9's library.
set_source_files_properties(${root}/core/formula/TextFunctions.cpp PROPERTIES COMPILE_DEFINITIONS FMT_HEADER_ONLY)

add_executable(cordage-fuzz main.cpp)
target_link_libraries(cordage-fuzz PRIVATE parsers)
# The table of functions also points into the signal compiler, which no target enters.
target_link_options(cordage-fuzz PRIVATE LINKER:--unresolved-symbols=ignore-in-object-files -no-pie)
