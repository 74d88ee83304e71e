# The Debian packages that `./run package` makes, one for each component of cmake/Install.cmake.
set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_PACKAGE_NAME cordage)
set(CPACK_PACKAGE_CONTACT "The Cordage developers <cordage@example.org>")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR}/packages)
set(CPACK_STRIP_FILES ON)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/DebianPolicy.cmake)
set(CPACK_PROJECT_CONFIG_FILE ${CMAKE_CURRENT_LIST_DIR}/LoadedLibraries.cmake)
set(CPACK_CORDAGE_RELEASE_DATE ${CORDAGE_RELEASE_DATE})

set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_COMPRESSION_TYPE xz)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS_PRIVATE_DIRS ${PROJECT_BINARY_DIR}/${CORDAGE_PRIVATE_DIR})
# Each package has a summary of its own, as the first line of its description.
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "")

# debian_package(COMPONENT NAME SECTION SUMMARY TEXT)
function(debian_package component name section summary text)
    set(CPACK_DEBIAN_${component}_PACKAGE_NAME ${name} PARENT_SCOPE)
    set(CPACK_DEBIAN_${component}_PACKAGE_SECTION ${section} PARENT_SCOPE)
    set(CPACK_DEBIAN_${component}_PACKAGE_SOURCE cordage PARENT_SCOPE)
    set(CPACK_DEBIAN_${component}_DESCRIPTION "${summary}
Cordage is a visual patching environment for sound. It speaks Pure Data's
language and opens its files.

${text}" PARENT_SCOPE)
endfunction()
set(same "(= ${PROJECT_VERSION})")

debian_package(DATA cordage-data sound "dataflow patching for sound (patches)"
    "This package holds the standard abstractions, the examples and the help.")
set(CPACK_DEBIAN_DATA_PACKAGE_ARCHITECTURE all)
set(CPACK_DEBIAN_DATA_PACKAGE_SHLIBDEPS OFF)

debian_package(LIBRARY libcordage0 libs "dataflow patching for sound (engine)"
    "This package holds the engine, and the library for embedding it.")
set(CPACK_DEBIAN_LIBRARY_PACKAGE_DEPENDS "cordage-data ${same}")
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/shlibs CONTENT "libcordage 0 libcordage0 (>= ${PROJECT_VERSION})\n")
set(CPACK_DEBIAN_LIBRARY_PACKAGE_CONTROL_EXTRA ${PROJECT_BINARY_DIR}/generated/shlibs ${CMAKE_CURRENT_LIST_DIR}/triggers)

debian_package(COMMAND cordage sound "dataflow patching for sound (command line)"
    "This package holds the command that plays, renders, checks and converts\npatches. It needs no display.")
set(CPACK_DEBIAN_COMMAND_PACKAGE_DEPENDS "libcordage0 ${same}")
set(CPACK_DEBIAN_COMMAND_PACKAGE_SUGGESTS cordage-editor)

debian_package(EDITOR cordage-editor sound "dataflow patching for sound (editor)" "This package holds the editor.")
set(CPACK_DEBIAN_EDITOR_PACKAGE_DEPENDS "cordage ${same}, libcordage0 ${same}, qt6-qpa-plugins, fonts-dejavu-core")
set(CPACK_DEBIAN_EDITOR_PACKAGE_SUGGESTS qt6-wayland)

debian_package(DEVELOPMENT libcordage-dev libdevel "dataflow patching for sound (development files)"
    "This package holds the headers, the CMake and pkg-config files and the\nexamples for embedding the engine and for writing objects.")
set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_DEPENDS "libcordage0 ${same}, libfmt-dev")
set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_SHLIBDEPS OFF)

include(CPack)
