find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets Svg GLOBAL)

# The engine has members named `signals` and `slots`.
add_library(cordage_qt INTERFACE)
target_link_libraries(cordage_qt INTERFACE Qt6::Widgets Qt6::Svg)
target_compile_definitions(cordage_qt INTERFACE QT_NO_KEYWORDS)

# The editor spends its time inside Qt, so it is compiled for build speed.
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    add_compile_options($<$<CONFIG:Release>:-O1>)
endif()

cordage_precompiled(cordage_gui_headers LIBRARIES cordage_qt HEADERS <filesystem> <set> <unordered_set>
    <QAction> <QApplication> <QBoxLayout> <QCheckBox> <QComboBox> <QDialog> <QDir> <QFileInfo> <QKeyEvent> <QLabel>
    <QLineEdit> <QListWidget> <QMenu> <QPainter> <QPainterPath> <QPointer> <QPushButton> <QSettings> <QSpinBox> <QTimer>
    <QToolButton> <QTreeWidget> <QWidget>)

cordage_module(gui . PRECOMPILED cordage_gui_headers PUBLIC cordage_objects cordage_qt)
set_target_properties(cordage_gui PROPERTIES AUTOMOC ON)
