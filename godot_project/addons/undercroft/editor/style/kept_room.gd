@tool
## Turns a room that a style made into a scene of the designer's own.


## Gives the room a MeshLibrary of its own, saved beside its scene, so that it stays as it is when
## the style changes. Returns whether that worked.
static func save_library(room: RoomVolume, scene_path: String) -> bool:
	var layers := room.find_children("*", "GridMap", false)
	var path := scene_path.get_basename() + ".meshlib"
	if FileAccess.file_exists(path):
		push_error("%s exists and was left as it is. Give the room another name." % path)
		return false
	var error := ResourceSaver.save(layers[0].mesh_library, path, ResourceSaver.FLAG_COMPRESS)
	if error != OK:
		push_error("The pieces could not be saved as %s: %s." % [path, error_string(error)])
		return false
	EditorInterface.get_resource_filesystem().update_file(path)
	var library: MeshLibrary = ResourceLoader.load(path, "", ResourceLoader.CACHE_MODE_REPLACE)
	for layer: GridMap in layers:
		layer.mesh_library = library
	return true
