find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(hwy 1.0 REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Boost 1.74 REQUIRED CONFIG COMPONENTS context)

find_package(PkgConfig REQUIRED)
pkg_check_modules(fftw REQUIRED IMPORTED_TARGET fftw3f)
pkg_check_modules(sndfile REQUIRED IMPORTED_TARGET sndfile)
pkg_check_modules(portaudio REQUIRED IMPORTED_TARGET portaudio-2.0)
pkg_check_modules(soxr REQUIRED IMPORTED_TARGET soxr)
pkg_check_modules(alsa REQUIRED IMPORTED_TARGET alsa)
pkg_check_modules(mysofa REQUIRED IMPORTED_TARGET libmysofa)

# libjack is loaded while running, if it is there.
pkg_check_modules(jack REQUIRED jack)
add_library(cordage_jack_headers INTERFACE)
target_include_directories(cordage_jack_headers SYSTEM INTERFACE ${jack_INCLUDE_DIRS})

# These come with neither CMake nor pkg-config files.
find_library(CORDAGE_PORTMIDI portmidi REQUIRED)
find_path(CORDAGE_READERWRITERQUEUE readerwriterqueue/readerwriterqueue.h REQUIRED)
find_path(CORDAGE_ASIO asio.hpp REQUIRED)
find_file(CORDAGE_SOFA share/libmysofa/default.sofa PATHS ${CMAKE_SYSTEM_PREFIX_PATH} REQUIRED)
