extends SceneTree
## Plays the scene named on the command line, and prints a digest of its generator's level.


func _initialize() -> void:
	var scene: Node = load(OS.get_cmdline_user_args()[0]).instantiate()
	root.add_child(scene)
	await process_frame
	var level: GeneratedLevel = scene.get_node("UndercroftGenerator").level
	print(level.to_json().md5_text() if level else "no level")
	quit()
