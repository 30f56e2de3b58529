extends SceneTree
## Loads the scenes that `bake.gd` saved, in a project that has no addon.

const Contents := preload("contents.gd")


func _initialize() -> void:
	await process_frame
	for type in ["UndercroftGenerator", "PlatformGrower", "ChunkExtender"]:
		if ClassDB.class_exists(type):
			push_error("The addon should not be here")
		var level: Node = load("res://%s.tscn" % type).instantiate()
		root.add_child(level)
		print("contents of %s: %s" % [type, Contents.of(level)])
		level.free()
	quit()
