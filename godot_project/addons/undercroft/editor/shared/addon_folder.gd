@tool
extends RefCounted
## Finds the addon's files. The addon works in any folder, so no script holds a fixed path to it.

## The addon's own files and folders. They are needed only when the addon lies directly in
## `res://`, among the files of the project.
const CONTENTS: Array[String] = [
	"bin",
	"docs",
	"editor",
	"grammars",
	"icons",
	"minimap",
	"profiles",
	"scene_kit",
	"shapes",
	"side_view",
	"starter",
	"survey.gd",
	"undercroft.gdextension",
]


## The full path of a file of the addon, such as "grammars/cycles.json".
static func path_of(file: String) -> String:
	# A static function can reach its own script only through an instance.
	var script: Script = new().get_script()
	return script.resource_path.trim_suffix("editor/shared/addon_folder.gd") + file


## Whether the file at `path` is part of the addon. `folder` ends in a slash.
static func contains(path: String, folder := path_of("")) -> bool:
	if not path.begins_with(folder):
		return false
	return folder != "res://" or path.trim_prefix(folder).get_slice("/", 0) in CONTENTS
