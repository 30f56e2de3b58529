@tool
extends EditorExportPlugin
## Adds the starter content to an export of selected scenes or resources.
##
## The library loads that content by path, so Godot does not know that a generator depends on it.

const CONTENT: Array[String] = [
	"starter/starter_kit.tres",
	"side_view/starter_templates.tres",
	"side_view/starter_chunks.tres",
]
const GRAMMARS := "grammars"
const SELECTIONS: Array[int] = [
	EditorExportPreset.EXPORT_SELECTED_SCENES, EditorExportPreset.EXPORT_SELECTED_RESOURCES
]


func _get_name() -> String:
	return "Undercroft"


func _export_begin(
	_features: PackedStringArray, _is_debug: bool, _path: String, _flags: int
) -> void:
	var preset := get_export_preset()
	if preset.get_export_filter() not in SELECTIONS:
		return
	var addon := (get_script() as Script).resource_path.path_join("../../..").simplify_path()
	var wanted := PackedStringArray(CONTENT.map(addon.path_join))
	if DirAccess.dir_exists_absolute(addon.path_join(GRAMMARS)):
		for file in DirAccess.get_files_at(addon.path_join(GRAMMARS)):
			wanted.append(addon.path_join(GRAMMARS).path_join(file))
	var selected := _with_dependencies(preset.get_files_to_export())
	for path: String in _with_dependencies(wanted):
		if not selected.has(path):
			_add(path)


## The files among `paths` that exist, and all that they load, as the keys of a dictionary.
func _with_dependencies(paths: PackedStringArray) -> Dictionary[String, bool]:
	var found: Dictionary[String, bool] = {}
	var pending := Array(paths)
	while not pending.is_empty():
		var path: String = pending.pop_back()
		if found.has(path) or not ResourceLoader.exists(path):
			continue
		found[path] = true
		for dependency in ResourceLoader.get_dependencies(path):
			# An entry is a path, or else a UID, a type and a path.
			pending.append(dependency.rsplit("::")[-1].simplify_path())
	return found


## A game loads an imported file, such as a texture, from the files that the import wrote.
func _add(path: String) -> void:
	var files := PackedStringArray([path])
	var import := ConfigFile.new()
	if import.load(path + ".import") == OK:
		files = PackedStringArray([path + ".import"] + import.get_value("deps", "dest_files", []))
	for file in files:
		add_file(file, FileAccess.get_file_as_bytes(file), false)
