cmake_minimum_required(VERSION 3.25)
project(CordageEmbedding LANGUAGES C CXX)

find_package(Cordage 0.1 REQUIRED)

add_executable(render render.c)
target_link_libraries(render PRIVATE Cordage::cordage)

add_executable(game game.cpp)
target_link_libraries(game PRIVATE Cordage::cordage)
target_compile_features(game PRIVATE cxx_std_20)
