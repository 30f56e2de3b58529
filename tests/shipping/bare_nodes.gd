extends SceneTree
## Runs in an empty project with only the zip unpacked: each bare generator must make a level.


func _initialize() -> void:
	await process_frame
	_try("UndercroftGenerator", "GridMap")
	_try("PlatformGrower", "TileMapLayer")
	_try("ChunkExtender", "TileMapLayer")
	quit()


func _try(type: String, layer_type: String) -> void:
	var generator: Node = ClassDB.instantiate(type)
	root.add_child(generator)
	var level: Object = generator.generate(42)
	var cells := 0
	for layer in generator.find_children("*", layer_type, true, false):
		cells += layer.get_used_cells().size()
	var spawns: int = JSON.parse_string(level.to_json()).spawns.size()
	if cells == 0 or spawns == 0:
		push_error("A bare %s made an empty level" % type)
	print("A bare %s made %d cells and %d spawns" % [type, cells, spawns])
	generator.free()
