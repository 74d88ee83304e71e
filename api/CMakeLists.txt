cordage_module(calls calls PRECOMPILED cordage_headers PUBLIC cordage_objects)
set_source_files_properties(calls/Engines.cpp PROPERTIES COMPILE_DEFINITIONS CORDAGE_VERSION="${PROJECT_VERSION}")

# libcordage: the C API, and no other symbol.
add_library(cordage_library SHARED Exports.cpp)
add_library(Cordage::cordage ALIAS cordage_library)
target_link_libraries(cordage_library PRIVATE cordage_runtime)
target_include_directories(cordage_library PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_options(cordage_library PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/cordage.map)
# It calls nothing in the C library, but Debian wants every library to name it.
target_link_options(cordage_library PRIVATE LINKER:--no-as-needed,-lc,--as-needed)
set_target_properties(cordage_library PROPERTIES
    OUTPUT_NAME cordage
    EXPORT_NAME cordage
    VERSION 0.${PROJECT_VERSION_MINOR}.${PROJECT_VERSION_PATCH}
    SOVERSION 0
    LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/cordage.map
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${CMAKE_INSTALL_LIBDIR})
cordage_finds_runtime(cordage_library ${CMAKE_INSTALL_LIBDIR})

# What cordage_add_object links a compiled object to.
add_library(cordage_object INTERFACE)
add_library(Cordage::object ALIAS cordage_object)
set_target_properties(cordage_object PROPERTIES EXPORT_NAME object)
target_link_libraries(cordage_object INTERFACE cordage_runtime)
target_compile_features(cordage_object INTERFACE cxx_std_20)
target_include_directories(cordage_object INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/cordage>)
include(${PROJECT_SOURCE_DIR}/cmake/package/CordageAddObject.cmake)
