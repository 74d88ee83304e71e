find_package(Qt6 6.4 REQUIRED COMPONENTS DBus Svg Widgets GLOBAL)

# The engine has members named `signals` and `slots`.
add_library(cordage_qt INTERFACE)
target_link_libraries(cordage_qt INTERFACE Qt6::Widgets Qt6::Svg $<LINK_ONLY:Qt6::DBus>)
target_compile_definitions(cordage_qt INTERFACE QT_NO_KEYWORDS)

# The editor spends its time inside Qt, so it is compiled for build speed.
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    add_compile_options($<$<CONFIG:Release>:-O1>)
endif()

cordage_precompiled(cordage_gui_headers LIBRARIES cordage_qt HEADERS <filesystem> <set> <unordered_set>
    <QAction> <QApplication> <QBoxLayout> <QCheckBox> <QComboBox> <QDialog> <QDir> <QFileInfo> <QKeyEvent> <QLabel>
    <QLineEdit> <QListWidget> <QMenu> <QPainter> <QPainterPath> <QPointer> <QPushButton> <QSettings> <QSpinBox> <QTimer>
    <QToolButton> <QTreeWidget> <QWidget>)

# Even precompiled, Qt's headers cost more than one of our small files, so each folder is compiled as a whole.
file(GLOB_RECURSE batched CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*.cpp)
foreach(source IN LISTS batched)
    cmake_path(GET source PARENT_PATH folder)
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
endforeach()

cordage_module(gui . PRECOMPILED cordage_gui_headers PUBLIC cordage_runtime cordage_qt)
get_target_property(sources cordage_gui SOURCES)
list(FILTER sources EXCLUDE REGEX "/allocator/")
set_target_properties(cordage_gui PROPERTIES SOURCES "${sources}")
set_target_properties(cordage_gui PROPERTIES AUTOMOC ON UNITY_BUILD ON UNITY_BUILD_MODE GROUP)

set(resources ${PROJECT_SOURCE_DIR}/resources)
file(GLOB embedded CONFIGURE_DEPENDS ${resources}/help/*.json ${resources}/icons/*.svg ${resources}/themes/*.qss)
qt_add_resources(cordage_gui editor PREFIX / BASE ${resources} FILES ${embedded})

# Only a program may choose the allocator, and the sanitizers have their own.
add_library(cordage_allocator INTERFACE)
if(NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
    find_package(mimalloc REQUIRED GLOBAL)
    target_sources(cordage_allocator INTERFACE ${CMAKE_CURRENT_SOURCE_DIR}/allocator/Allocator.cpp)
    target_link_libraries(cordage_allocator INTERFACE mimalloc)
endif()

add_executable(cordage-editor main.cpp)
# It takes the same options as `cordage`, which hands them on.
target_link_libraries(cordage-editor PRIVATE cordage_allocator cordage_gui cordage_cli)
cordage_finds_runtime(cordage-editor bin)
target_precompile_headers(cordage-editor REUSE_FROM cordage_gui_headers)
set_source_files_properties(main.cpp PROPERTIES COMPILE_DEFINITIONS CORDAGE_VERSION="${PROJECT_VERSION}")
