extends SceneTree
## Loads a generator's scene on threads, prints the hashes of five levels, and quits mid-search.

const Rig := preload("../space/rig.gd")
const STARTER := "res://addons/undercroft/starter/"

## Loaded beforehand, because Godot's headless renderer races when two threads make meshes
## (godotengine/godot#121949). The scenes and profiles still load on threads.
var _art := [load(STARTER + "dungeon.meshlib")]


func _initialize() -> void:
	for file in DirAccess.get_files_at(STARTER + "meshes"):
		_art.append(load(STARTER + "meshes/" + file))
	var path := OS.get_cmdline_user_args()[0]
	ResourceLoader.load_threaded_request(path, "", true)
	while ResourceLoader.load_threaded_get_status(path) == ResourceLoader.THREAD_LOAD_IN_PROGRESS:
		await process_frame
	var thread := Thread.new()
	var scene: PackedScene = ResourceLoader.load_threaded_get(path)
	thread.start(scene.instantiate)
	var generator: UndercroftGenerator = thread.wait_to_finish()
	root.add_child(generator)
	if generator.player != null:
		print(range(5).map(func(level_seed): return generator.generate(level_seed).get_hash()))
	generator.get_node("MissionGrammar").grammar = Rig.json(Rig.scalable(2000))
	generator.generate_async(1)
	quit()
