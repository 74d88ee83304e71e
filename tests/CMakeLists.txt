find_package(Qt6 6.4 REQUIRED COMPONENTS Test)

# Tests spend their time in the libraries, so they are compiled for build speed.
add_compile_options(-O0)
# Qt 6.8's QTRY macros narrow their own time limits.
if(Qt6_VERSION VERSION_GREATER_EQUAL 6.8)
    add_compile_options(-Wno-conversion)
endif()
# Qt would otherwise make macros of `signals` and `emit`, which the engine uses as names.
add_compile_definitions(QT_NO_KEYWORDS)

cordage_precompiled(cordage_test_headers LIBRARIES Qt6::Test HEADERS <QTest> <filesystem> <random>)
if(CORDAGE_EDITOR)
    cordage_precompiled(cordage_gui_test_headers LIBRARIES cordage_qt Qt6::Test HEADERS <QTest> <filesystem> <random>)
endif()
cordage_module(test_support support PUBLIC cordage_runtime)

# Each NameTest.cpp is a Qt Test program of its own.
file(GLOB_RECURSE tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *Test.cpp)
foreach(source IN LISTS tests)
    if(source MATCHES "^gui/" AND NOT CORDAGE_EDITOR)
        continue()
    endif()
    cmake_path(GET source STEM name)
    add_executable(${name} ${source})
    set_target_properties(${name} PROPERTIES AUTOMOC ON RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
    target_link_libraries(${name} PRIVATE cordage_test_support Qt6::Test hwy::hwy)
    if(source MATCHES "^gui/")
        target_link_libraries(${name} PRIVATE cordage_gui)
        target_precompile_headers(${name} REUSE_FROM cordage_gui_test_headers)
    else()
        target_precompile_headers(${name} REUSE_FROM cordage_test_headers)
    endif()
    add_test(NAME ${name} COMMAND ${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(${name} PROPERTIES TIMEOUT 600)
endforeach()

if(CORDAGE_EDITOR)
    foreach(name CanvasBenchmark SoakBenchmark)
        add_executable(${name} benchmarks/${name}.cpp)
        set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
        target_link_libraries(${name} PRIVATE cordage_allocator cordage_gui Qt6::Test)
        # The linker would give the editor our copies of the templates that we share, so they must be as quick as its own.
        target_compile_options(${name} PRIVATE -O1)
    endforeach()
endif()

add_executable(ChangeBenchmark benchmarks/ChangeBenchmark.cpp)
set_target_properties(ChangeBenchmark PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(ChangeBenchmark PRIVATE cordage_test_support)

add_executable(IflBenchmark benchmarks/IflBenchmark.cpp)
set_target_properties(IflBenchmark PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(IflBenchmark PRIVATE cordage_formula)
target_compile_options(IflBenchmark PRIVATE -O2)

# The distribution's Python is the one that has its packages.
find_program(CORDAGE_PYTHON python3 HINTS /usr/bin REQUIRED)
add_test(NAME PatchSchema COMMAND ${CORDAGE_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/core/patch/check_schema.py)
add_test(NAME Includes COMMAND ${CORDAGE_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/core/check_includes.py)

include(api/Tests.cmake)

cordage_module(fuzz_targets fuzz/targets PUBLIC cordage_runtime)
target_link_libraries(CorpusTest PRIVATE cordage_fuzz_targets)

# Each cli/test_NAME.py is the test Cli.NAME, and so for the other two folders.
foreach(group Cli Patches Robustness)
    string(TOLOWER ${group} folder)
    file(GLOB scripts CONFIGURE_DEPENDS ${folder}/test_*.py)
    foreach(script IN LISTS scripts)
        string(REGEX REPLACE ".*/test_(.*)\\.py" "${group}.\\1" name ${script})
        add_test(NAME ${name} COMMAND ${CORDAGE_PYTHON} -B ${script})
        set_tests_properties(${name} PROPERTIES TIMEOUT 600)
    endforeach()
endforeach()
set_tests_properties(Cli.live_audio PROPERTIES RUN_SERIAL ON)

# No test sees the user's own settings, folders, trust or journals. Without TZ, glibc reads the zone again and again,
# behind a lock that ThreadSanitizer does not see.
get_directory_property(all TESTS)
set(home ${CMAKE_CURRENT_BINARY_DIR}/home)
set_property(TEST ${all} PROPERTY ENVIRONMENT QT_QPA_PLATFORM=offscreen TZ=UTC XDG_CONFIG_HOME=${home}/config
    XDG_DATA_HOME=${home}/data CORDAGE_CODE_CACHE=${home}/code
    XDG_STATE_HOME=${home}/state CORDAGE_PROGRAM=${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/cordage
    LSAN_OPTIONS=print_suppressions=0:suppressions='${CMAKE_CURRENT_SOURCE_DIR}/sanitizers/leaks.txt'
    TSAN_OPTIONS=suppressions='${CMAKE_CURRENT_SOURCE_DIR}/sanitizers/threads.txt')

# Playing the whole library takes ten times as long under a sanitizer or an emulator.
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize" OR CMAKE_CROSSCOMPILING)
    set_property(TEST ${all} PROPERTY TIMEOUT 7200)
endif()
