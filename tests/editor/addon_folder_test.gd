@tool
extends "res://tests/editor/editor_case.gd"
## The addon's scripts work in whatever folder the addon is installed.

const AddonFolder := preload("res://addons/undercroft/editor/shared/addon_folder.gd")
const Names := preload("res://tests/released/names.gd")


func test_the_folder_is_found_from_the_script() -> void:
	check_eq(AddonFolder.path_of("survey.gd"), "res://addons/undercroft/survey.gd")


func test_a_file_of_the_project_is_not_taken_for_the_addon_s() -> void:
	for folder in ["res://", "res://undercroft/", "res://third party/dungeons/"]:
		for file in Names.files() + ["editor/plugin.gd", "icons/jump_model.svg"]:
			check(AddonFolder.contains(folder + file, folder), folder + file)
		for path in ["", "res://map.json", "res://undercroft_rooms/a.tscn", "res://starters/a.gd"]:
			check(not AddonFolder.contains(path, folder), "%s in %s" % [path, folder])


func test_no_script_holds_the_addon_s_path() -> void:
	var folders := [AddonFolder.path_of("")]
	while folders:
		var folder: String = folders.pop_back()
		for inner in DirAccess.get_directories_at(folder):
			folders.append(folder.path_join(inner))
		for file in DirAccess.get_files_at(folder):
			if file.get_extension() == "gd":
				var source := FileAccess.get_file_as_string(folder.path_join(file))
				check("addons/undercroft" not in source, file)
