# The build folder is laid out as an installation is, so the same code finds programs, libraries and data in both.
include(GNUInstallDirs)
if(IS_ABSOLUTE ${CMAKE_INSTALL_LIBDIR})
    message(FATAL_ERROR "CMAKE_INSTALL_LIBDIR must be relative to the prefix, because Cordage finds its data from there")
endif()
set(CORDAGE_PRIVATE_DIR ${CMAKE_INSTALL_LIBDIR}/cordage)
set(CORDAGE_DATA_DIR share/cordage)

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share)
file(CREATE_LINK ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR}/${CORDAGE_DATA_DIR} SYMBOLIC)

# cordage_finds_runtime(TARGET FOLDER)
# TARGET lives in FOLDER below the prefix, and finds the engine's library from there, wherever the tree is moved.
function(cordage_finds_runtime target folder)
    file(RELATIVE_PATH way /${folder} /${CORDAGE_PRIVATE_DIR})
    set_target_properties(${target} PROPERTIES
        INSTALL_RPATH $ORIGIN/${way} INSTALL_RPATH_USE_LINK_PATH ON BUILD_WITH_INSTALL_RPATH ON)
endfunction()
