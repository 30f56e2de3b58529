extends SceneTree
## Compiles the scripts named on the command line. Godot logs what is wrong with them.


func _initialize() -> void:
	var paths := OS.get_cmdline_user_args()
	for path: String in paths:
		load(path)
	print("%d scripts compiled" % paths.size())
	quit()
