extends "res://tests/test_case.gd"
## Starts the real demo scene, and moves its player about.

const GAME := preload("res://demo/game.tscn")

var game
var player
var level


## Unless it `streams`, every room stays loaded, so that a test can get at any spawn.
func start(first_seed, grammar := "isaac", streams := false):
	game = GAME.instantiate()
	if not streams:
		game.get_node("Generator/RoomStreamer").load_distance = 1000
	game.first_seed = first_seed
	var grammars: Array[JSON] = [load("res://addons/undercroft/grammars/%s.json" % grammar)]
	game.grammars = grammars
	keep(game)
	player = game.player
	await next_level()


func next_level():
	level = await game.began
	await wait(0.1)


## Goes on to further seeds until a level has a spawn that `wanted` accepts, and returns that.
func find_spawn(wanted):
	for attempt in 20:
		for spawn in level.get_spawns():
			if wanted.call(spawn):
				return spawn
		press("new_level")
		await next_level()
	check(false, "no level has such a spawn")
	return null


func wait(seconds):
	for frame in ceili(seconds * Engine.physics_ticks_per_second):
		await get_tree().physics_frame


func press(action):
	for pressed in [true, false]:
		var event = InputEventAction.new()
		event.action = action
		event.pressed = pressed
		get_viewport().push_input(event)


func hold(action, seconds):
	Input.action_press(action)
	await wait(seconds)
	Input.action_release(action)


func face(point):
	var way = point - player.global_position
	player.rotation.y = atan2(-way.x, -way.z)


## Stands the player in front of a spawn, looking at it.
func confront(spawn, distance):
	player.global_position = spawn.transform * Vector3(0, 0.05, -distance)
	player.velocity = Vector3.ZERO
	face(spawn.transform * Vector3.BACK)


## Clears the stage of all that does harm, but for `kept`.
func pacify(kept = null):
	for spawn in level.get_spawns():
		if spawn.kind in ["enemy", "boss", "trap"] and spawn != kept:
			spawn.instance.set_physics_process(false)
			spawn.instance.collision_layer = 0
