@tool
extends EditorExportPlugin
## Adds the library and the starter content to an export of selected scenes or resources.
##
## Godot does not know that a scene with a generator depends on them, and a plugin cannot change the
## selection. But Godot adds each autoload with all that it depends on. So these files are listed as
## autoloads while Godot collects the files, and are taken off before it writes the game's settings.

const AddonFolder := preload("../shared/addon_folder.gd")

const FILES: Array[String] = [
	"undercroft.gdextension",
	"grammars/cycles.json",
	"grammars/isaac.json",
	"grammars/loops.json",
	"grammars/temple.json",
	"shapes/halls.json",
	"starter/starter_kit.tres",
	"starter/style.tres",
	"side_view/starter_templates.tres",
	"side_view/starter_chunks.tres",
]
const SELECTIONS: Array[int] = [
	EditorExportPreset.EXPORT_SELECTED_SCENES, EditorExportPreset.EXPORT_SELECTED_RESOURCES
]

var _settings: Array[String] = []


func _get_name() -> String:
	return "Undercroft"


func _export_begin(
	_features: PackedStringArray, _is_debug: bool, _path: String, _flags: int
) -> void:
	if get_export_preset().get_export_filter() not in SELECTIONS:
		return
	for path: String in FILES.map(AddonFolder.path_of).filter(FileAccess.file_exists):
		_settings.append("autoload/UndercroftExport%d" % _settings.size())
		ProjectSettings.set_setting(_settings[-1], path)


func _export_file(_path: String, _type: String, _features: PackedStringArray) -> void:
	_remove_settings()


## An export that fails early reaches no file.
func _export_end() -> void:
	_remove_settings()


func _remove_settings() -> void:
	for setting in _settings:
		ProjectSettings.set_setting(setting, null)
	_settings.clear()
