# What `cmake --install` installs. Each component becomes one Debian package.
include(CMakePackageConfigHelpers)
set(generated ${PROJECT_BINARY_DIR}/generated)

# data
install(DIRECTORY abstractions patches DESTINATION ${CORDAGE_DATA_DIR} COMPONENT data)
install(DIRECTORY resources/pictures resources/schema DESTINATION ${CORDAGE_DATA_DIR}/resources COMPONENT data)

# library
set_target_properties(cordage_runtime PROPERTIES EXPORT_NAME private_engine)
install(TARGETS cordage_runtime EXPORT Cordage LIBRARY DESTINATION ${CORDAGE_PRIVATE_DIR} COMPONENT library)
install(TARGETS cordage_library cordage_object EXPORT Cordage
    LIBRARY COMPONENT library NAMELINK_COMPONENT development
    INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})

# command
set(manual ${PROJECT_BINARY_DIR}/cli/manual)
install(TARGETS cordage DESTINATION bin COMPONENT command)
install(TARGETS cordage-audio DESTINATION ${CORDAGE_PRIVATE_DIR} COMPONENT command)
install(FILES ${manual}/cordage.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT command)
install(FILES ${manual}/cordage.bash RENAME cordage DESTINATION share/bash-completion/completions COMPONENT command)
install(FILES ${manual}/_cordage DESTINATION share/zsh/site-functions COMPONENT command)
install(FILES ${manual}/cordage.fish DESTINATION share/fish/vendor_completions.d COMPONENT command)
install(FILES README.md DESTINATION share/doc/cordage COMPONENT command)
install(DIRECTORY docs DESTINATION share/doc/cordage COMPONENT command)
install(DIRECTORY examples/systemd DESTINATION share/doc/cordage/examples COMPONENT command)

# editor
if(CORDAGE_EDITOR)
    set(id org.example.cordage)
    configure_file(resources/desktop/${id}.metainfo.xml.in ${generated}/${id}.metainfo.xml @ONLY)
    file(CONFIGURE OUTPUT ${generated}/cordage-editor.1 CONTENT ".so man1/cordage.1\n")
    install(TARGETS cordage-editor DESTINATION bin COMPONENT editor)
    install(FILES ${generated}/cordage-editor.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT editor)
    install(FILES ${generated}/${id}.metainfo.xml DESTINATION share/metainfo COMPONENT editor)
    install(FILES resources/desktop/${id}.desktop DESTINATION share/applications COMPONENT editor)
    install(FILES resources/desktop/${id}.xml DESTINATION share/mime/packages COMPONENT editor)
    install(FILES resources/icons/cordage.svg RENAME ${id}.svg DESTINATION share/icons/hicolor/scalable/apps
        COMPONENT editor)
    install(FILES resources/desktop/application-x-cordage-patch.svg DESTINATION share/icons/hicolor/scalable/mimetypes
        COMPONENT editor)
endif()

# development: the three public headers, and those of the engine that they reach.
install(DIRECTORY api/include/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR} COMPONENT development)
set(unread api/include/cordage/object.h)
set(reached)
while(unread)
    list(POP_FRONT unread header)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${header})
    file(STRINGS ${header} includes REGEX "^#include \"")
    list(TRANSFORM includes REPLACE "^#include \"([^\"]+)\".*" "\\1")
    foreach(included IN LISTS includes)
        if(NOT included IN_LIST reached)
            list(APPEND reached ${included})
            list(APPEND unread ${included})
            cmake_path(GET included PARENT_PATH folder)
            install(FILES ${included} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/cordage/${folder} COMPONENT development)
        endif()
    endforeach()
endwhile()

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/Cordage)
write_basic_package_version_file(${generated}/CordageConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT Cordage NAMESPACE Cordage:: FILE CordageTargets.cmake DESTINATION ${package} COMPONENT development)
install(FILES cmake/package/CordageConfig.cmake cmake/package/CordageAddObject.cmake
    ${generated}/CordageConfigVersion.cmake DESTINATION ${package} COMPONENT development)

file(RELATIVE_PATH prefix_from_pkgconfig /prefix/${CMAKE_INSTALL_LIBDIR}/pkgconfig /prefix)
string(REGEX REPLACE "/$" "" prefix_from_pkgconfig ${prefix_from_pkgconfig})
configure_file(cmake/package/cordage.pc.in ${generated}/cordage.pc @ONLY)
install(FILES ${generated}/cordage.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig COMPONENT development)
install(DIRECTORY examples DESTINATION share/doc/cordage COMPONENT development PATTERN systemd EXCLUDE)
