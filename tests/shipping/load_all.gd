extends SceneTree
## Loads each resource below a folder. Godot logs an error for any path that leads nowhere.


func _initialize() -> void:
	var count := _load_below(OS.get_cmdline_user_args()[0])
	if count == 0:
		push_error("The folder holds no resource")
	print("%d of the addon's resources load" % count)
	quit()


func _load_below(folder: String) -> int:
	var count := 0
	for file in DirAccess.get_files_at(folder):
		if file.get_extension() in ["tscn", "tres", "res", "meshlib", "gd"]:
			count += int(load(folder.path_join(file)) != null)
	for inner in DirAccess.get_directories_at(folder):
		count += _load_below(folder.path_join(inner))
	return count
