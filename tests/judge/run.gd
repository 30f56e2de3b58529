extends SceneTree
## Judges the first generator of any scene, and fails if a seed has a fault. Arguments: the scene,
## the number of seeds (20) and the first seed (0).
##
##     godot --headless --script res://tests/judge/run.gd -- res://dungeon.tscn 20

const Judge := preload("judge.gd")


func _initialize() -> void:
	await process_frame
	var arguments := OS.get_cmdline_user_args()
	var generator := _open(arguments[0]) if arguments else null
	if not generator:
		printerr("Give a scene that has an UndercroftGenerator after --")
		quit(2)
		return
	var count := int(arguments[1]) if arguments.size() > 1 else 20
	var first := int(arguments[2]) if arguments.size() > 2 else 0
	var passed := 0
	for level_seed in range(first, first + count):
		var faults := [generator.last_error] if not generator.generate(level_seed) else []
		if not faults:
			faults = await Judge.new().faults(generator)
		for fault: String in faults:
			print("seed %d: %s" % [level_seed, fault])
		passed += int(faults.is_empty())
	print("%d of %d seeds passed" % [passed, count])
	quit(int(passed < count))


## The generator is taken out of its scene, so that no player or enemy moves while it is judged.
func _open(path: String) -> UndercroftGenerator:
	var packed := load(path) as PackedScene
	if not packed:
		return null
	var scene := packed.instantiate()
	var found := [scene] + scene.find_children("*", "UndercroftGenerator", true, false)
	found = found.filter(func(node): return node is UndercroftGenerator)
	var generator: UndercroftGenerator = found[0] if found else null
	if generator != scene:
		if generator:
			generator.get_parent().remove_child(generator)
			for node: Node in [generator] + generator.find_children("*", "", true, false):
				node.owner = null
			generator.player = null
		scene.free()
	if generator:
		generator.generate_on_ready = false
		root.add_child(generator)
	return generator
