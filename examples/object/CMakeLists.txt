cmake_minimum_required(VERSION 3.25)
project(CordageObject LANGUAGES CXX)

find_package(Cordage 0.1 REQUIRED)

cordage_add_object(fold~ fold.cpp)
configure_file(fold~-help.json . COPYONLY)
