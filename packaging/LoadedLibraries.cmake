# CPack reads this as it starts. dpkg-shlibdeps cannot see what is loaded at run time, and the names differ by release.
function(ask_apt group result)
    execute_process(COMMAND ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/../tools/packages.sh names ${group}
        OUTPUT_VARIABLE name OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
    set(${result} "${name}" PARENT_SCOPE)
endfunction()

# The engine runs more slowly without LLVM.
ask_apt(llvm CPACK_DEBIAN_LIBRARY_PACKAGE_RECOMMENDS)
ask_apt(icons svg_plugins)
if(svg_plugins)
    string(APPEND CPACK_DEBIAN_EDITOR_PACKAGE_DEPENDS ", ${svg_plugins}")
endif()
