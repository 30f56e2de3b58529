@tool
extends EditorExportPlugin
## Adds the library and the starter content to an export of selected scenes or resources.
##
## Godot does not know that a scene with a generator depends on them.

const AddonFolder := preload("../shared/addon_folder.gd")

const CONTENT: Array[String] = [
	"starter/starter_kit.tres",
	"side_view/starter_templates.tres",
	"side_view/starter_chunks.tres",
]
const SELECTIONS: Array[int] = [
	EditorExportPreset.EXPORT_SELECTED_SCENES, EditorExportPreset.EXPORT_SELECTED_RESOURCES
]


func _get_name() -> String:
	return "Undercroft"


func _export_begin(
	features: PackedStringArray, _is_debug: bool, _path: String, _flags: int
) -> void:
	var preset := get_export_preset()
	if preset.get_export_filter() not in SELECTIONS:
		return
	var wanted := PackedStringArray(CONTENT.map(AddonFolder.path_of))
	var grammars := AddonFolder.path_of("grammars")
	if DirAccess.dir_exists_absolute(grammars):
		for file in DirAccess.get_files_at(grammars):
			wanted.append(grammars.path_join(file))
	var selected := _with_dependencies(preset.get_files_to_export())
	for path: String in _with_dependencies(wanted):
		if not selected.has(path):
			_add(path)
	var extension := AddonFolder.path_of("undercroft.gdextension")
	if not selected.has(extension):
		_add(extension)
		_add_library(extension, features)


## Adds the first library whose tags are all among the export's features.
func _add_library(extension: String, features: PackedStringArray) -> void:
	var file := ConfigFile.new()
	file.load(extension)
	for key in file.get_section_keys("libraries"):
		var tags := key.split(".")
		if Array(tags).all(func(tag: String) -> bool: return tag in features):
			add_shared_object(AddonFolder.path_of(file.get_value("libraries", key)), tags, "")
			return
	push_error("Undercroft has no library for this platform. See its manual's page on platforms.")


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
