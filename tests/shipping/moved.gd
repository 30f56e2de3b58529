extends Node
## The only scene of a game. It names no file of the addon, and each bare generator must work.


func _ready() -> void:
	for type in ["UndercroftGenerator", "PlatformGrower", "ChunkExtender"]:
		var generator: Node = ClassDB.instantiate(type)
		generator.generate_on_ready = false
		add_child(generator)
		var level: Object = generator.generate(42)
		var nodes := generator.find_children("*", "", true, false)
		print("level of %s: %s, %d nodes" % [type, level.get_hash(), nodes.size()])
		generator.free()
	if get_tree().root.get_child_count() > 1:
		push_error("The export gave the game an autoload")
	get_tree().quit()
