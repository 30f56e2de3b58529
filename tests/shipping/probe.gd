@tool
extends Node
## An autoload that prints the hashes of levels from the demo's generator, then quits.
##
## It runs once in the editor and once in the exported game, which cannot be given a script.


func _ready() -> void:
	if not "--probe" in OS.get_cmdline_user_args():
		return
	# Long enough for the demo to start, and to log whatever the export has left out.
	for frame in 30:
		await get_tree().process_frame
	var demo: Node = load(ProjectSettings.get_setting("application/run/main_scene")).instantiate()
	var generator: Node = demo.find_children("*", "UndercroftGenerator")[0]
	_print_hashes("demo", generator)
	demo.free()
	for grammar in ["isaac", "temple", "loops", "cycles"]:
		generator = UndercroftGenerator.new()
		var stage := MissionGrammar.new()
		stage.load_file("res://addons/undercroft/grammars/%s.json" % grammar)
		generator.add_child(stage)
		_print_hashes(grammar, generator)
		generator.generate_on_ready = false
		add_child(generator)
		generator.generate_async(1)
		var level: GeneratedLevel = await generator.generated
		print("hash of %s, async: %s" % [grammar, level.get_hash()])
		await get_tree().process_frame
		generator.free()
	for type in ["PlatformGrower", "ChunkExtender"]:
		generator = ClassDB.instantiate(type)
		print("hash of %s: %s" % [type, generator.generate(42).to_json().md5_text()])
		generator.free()
	await get_tree().process_frame
	get_tree().quit()


func _print_hashes(title: String, generator: UndercroftGenerator) -> void:
	for level_seed in [1, 42, -9007199254740993]:
		print("hash of %s %d: %s" % [title, level_seed, generator.generate(level_seed).get_hash()])
