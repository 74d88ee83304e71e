cordage_precompiled(cordage_headers)

cordage_module(message message PRECOMPILED cordage_headers PUBLIC fmt::fmt)

cordage_module(platform platform PUBLIC fmt::fmt PRIVATE Threads::Threads ${CMAKE_DL_LIBS} Boost::context)

cordage_module(patch patch PRECOMPILED cordage_headers PUBLIC cordage_message cordage_platform
    PRIVATE nlohmann_json::nlohmann_json)

cordage_module(dsp dsp PRECOMPILED cordage_headers PUBLIC fmt::fmt PRIVATE cordage_platform hwy::hwy PkgConfig::fftw Threads::Threads)
# Highway's AVX-512 code does not compile without optimisation, as in a debug build of a project that includes ours.
target_compile_options(cordage_dsp PRIVATE $<$<NOT:$<CONFIG:Release,RelWithDebInfo,MinSizeRel>>:-O1>)

cordage_module(formula formula PRECOMPILED cordage_headers PUBLIC cordage_message cordage_dsp)

cordage_module(io io PUBLIC cordage_message PRIVATE PkgConfig::sndfile PkgConfig::soxr PkgConfig::alsa PkgConfig::mysofa
    ${CORDAGE_PORTMIDI} Threads::Threads ${CMAKE_DL_LIBS} cordage_jack_headers cordage_patch)

add_executable(cordage-audio io/audio/main.cpp io/audio/JackLibrary.cpp platform/SharedLibrary.cpp)
target_include_directories(cordage-audio PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(cordage-audio PRIVATE PkgConfig::portaudio Threads::Threads ${CMAKE_DL_LIBS} cordage_jack_headers)
set_target_properties(cordage-audio PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${CORDAGE_PRIVATE_DIR})
add_dependencies(cordage_io cordage-audio)

cordage_module(drivers drivers PRECOMPILED cordage_headers PUBLIC cordage_io PRIVATE Threads::Threads cordage_jack_headers)

cordage_module(engine engine PRECOMPILED cordage_headers
    PUBLIC cordage_patch cordage_dsp cordage_formula cordage_io cordage_drivers cordage_platform)

cordage_module(protocol protocol PRECOMPILED cordage_headers PUBLIC cordage_patch)

cordage_module(server server PRECOMPILED cordage_headers PUBLIC cordage_protocol PRIVATE cordage_objects)
# Its files are small beside the variants of requests and reports, so they are compiled as a whole.
set_target_properties(cordage_server PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

# Asio's templates take twice as long to compile at -O2, and sockets gain nothing by it.
set_source_files_properties(io/network/Network.cpp PROPERTIES COMPILE_OPTIONS -O0)

set_source_files_properties(io/sound/HeadResponses.cpp PROPERTIES
    COMPILE_DEFINITIONS CORDAGE_DEFAULT_SOFA="${CORDAGE_SOFA}")
