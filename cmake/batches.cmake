# Compiles a target's files in batches, each from one folder. Reading the same headers and making the same
# templates again for each file would be half of the build. `./dev lint` reads each file alone.
function(compile_in_batches target)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    get_filename_component(folder ${source} DIRECTORY)
    file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${folder})
    string(MAKE_C_IDENTIFIER "${folder}" folder)
    # A using-directive would reach into the files that follow.
    file(STRINGS ${source} directives REGEX "^using namespace")
    if(directives)
      string(APPEND folder _using)
    endif()
    math(EXPR batch "(0${count_${folder}}) / 7")
    math(EXPR count_${folder} "0${count_${folder}} + 1")
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder}_${batch})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${MUTILDE_BATCHES} UNITY_BUILD_MODE GROUP)
endfunction()
