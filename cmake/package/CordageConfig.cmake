# Gives the target Cordage::cordage for embedding, and the function cordage_add_object for compiled objects.
include(CMakeFindDependencyMacro)
find_dependency(fmt)

include(${CMAKE_CURRENT_LIST_DIR}/CordageTargets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/CordageAddObject.cmake)
