cordage_module(cli . PRECOMPILED cordage_headers PUBLIC cordage_runtime
    PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
set_source_files_properties(CommandLine.cpp PROPERTIES COMPILE_DEFINITIONS CORDAGE_VERSION="${PROJECT_VERSION}")
# These two are mostly library templates that run once, and optimising them would double the time they take to build.
set_source_files_properties(CommandLine.cpp Objects.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)

add_executable(cordage main.cpp)
target_link_libraries(cordage PRIVATE cordage_cli)
cordage_finds_runtime(cordage bin)

add_executable(cordage-manual manual/main.cpp)
target_link_libraries(cordage-manual PRIVATE cordage_cli)
set(manual ${CMAKE_CURRENT_BINARY_DIR}/manual)
set_target_properties(cordage-manual PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${manual})
configure_file(manual/cordage.1.in ${manual}/cordage.1.in @ONLY)
add_custom_command(OUTPUT ${manual}/cordage.1 ${manual}/cordage.bash ${manual}/_cordage ${manual}/cordage.fish
    COMMAND cordage-manual ${manual}/cordage.1.in ${manual} DEPENDS cordage-manual ${manual}/cordage.1.in VERBATIM)
add_custom_target(cordage_man_page ALL DEPENDS ${manual}/cordage.1)
