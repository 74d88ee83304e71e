cordage_module(cli . PRECOMPILED cordage_headers PUBLIC cordage_objects
    PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
set_source_files_properties(Options.cpp PROPERTIES COMPILE_DEFINITIONS CORDAGE_VERSION="${PROJECT_VERSION}")
# These two are mostly library templates that run once, and optimising them would double the time they take to build.
set_source_files_properties(Options.cpp Objects.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)

add_executable(cordage main.cpp)
target_link_libraries(cordage PRIVATE cordage_cli)
