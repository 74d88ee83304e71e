# CPack runs this on the staged files, to add what Debian asks of every package.
cmake_minimum_required(VERSION 3.25)

function(run)
    execute_process(COMMAND ${ARGN} COMMAND_ERROR_IS_FATAL ANY)
endfunction()

execute_process(COMMAND date -u -R -d ${CPACK_CORDAGE_RELEASE_DATE} OUTPUT_VARIABLE date COMMAND_ERROR_IS_FATAL ANY)
file(READ ${CMAKE_CURRENT_LIST_DIR}/../LICENSE licence)

foreach(component IN LISTS CPACK_COMPONENTS_ALL)
    string(TOUPPER ${component} key)
    set(usr ${CPACK_TEMPORARY_DIRECTORY}/${component}/usr)
    set(doc ${usr}/share/doc/${CPACK_DEBIAN_${key}_PACKAGE_NAME})
    file(WRITE ${doc}/copyright "${licence}
The programs and libraries are linked with FFTW, so as binaries they fall under
the GNU General Public License, version 2 or later. On Debian its text is in
/usr/share/common-licenses/GPL-2.
")
    file(WRITE ${doc}/changelog "cordage (${CPACK_PACKAGE_VERSION}) unstable; urgency=medium

  * Cordage ${CPACK_PACKAGE_VERSION}.

 -- ${CPACK_PACKAGE_CONTACT}  ${date}")
    file(GLOB pages ${usr}/share/man/man1/*.1)
    run(gzip -9n ${doc}/changelog ${pages})

    # Debian's zsh looks here for what packages bring.
    if(EXISTS ${usr}/share/zsh/site-functions)
        file(RENAME ${usr}/share/zsh/site-functions ${usr}/share/zsh/vendor-completions)
    endif()
    run(chmod -R u+w,go=u,go-w ${usr})
endforeach()
