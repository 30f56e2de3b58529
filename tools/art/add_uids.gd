extends SceneTree
## Makes the addon's binary resources name their materials by UID, so that it works from any folder.
##
## Godot 4.6 cannot load a relative path from a binary resource, and only the editor writes UIDs.


func _initialize() -> void:
	_visit("res://addons/undercroft")
	# The editor must finish starting before it can quit cleanly.
	await create_timer(10).timeout
	quit()


func _visit(folder: String) -> void:
	for file in DirAccess.get_files_at(folder):
		if file.get_extension() in ["res", "meshlib"]:
			_save_again(folder.path_join(file))
	for inner in DirAccess.get_directories_at(folder):
		_visit(folder.path_join(inner))


func _save_again(path: String) -> void:
	for dependency in ResourceLoader.get_dependencies(path):
		var material := dependency.rsplit("::")[-1]
		# A UID that follows from the path stays the same when the art is made again.
		ResourceSaver.set_uid(material, material.md5_text().left(15).hex_to_int())
	ResourceSaver.save(load(path), path, ResourceSaver.FLAG_COMPRESS)
