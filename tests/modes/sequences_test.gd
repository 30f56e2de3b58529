extends "res://tests/test_case.gd"
## Random sequences of calls, some of them from signals, after which the scene must agree with the
## level. `UNDERCROFT_SEQUENCES=2000` runs that many, and `UNDERCROFT_FIRST` sets the first seed.

const Agreement := preload("agreement.gd")
const Csg := preload("../art/kits/csg.gd")
const Mission := preload("../judge/mission.gd")
const Rig := preload("../space/rig.gd")
const MISSION := (
	"1:entrance => 2:normal => 3:lock => 4:normal => 5:locked => 6:goal, 2 => 7:key -> 3, "
	+ "4 => 8:key -> 5, 4 => 9:hidden => 10:normal, 1 => 11:Wing"
)
const CALLS := ["generate", "async", "cancel", "save", "load", "reroll", "resolve", "clear"]
const OTHERS := ["teleport", "teleport", "consume", "roam", "free", "signal", "signal", "wait"]
const STEPS := 8

var _random := RandomNumberGenerator.new()
var _generator: UndercroftGenerator
var _save := ""
var _moved := {}
## The level of which the test has freed a part that nothing brings back.
var _damaged: GeneratedLevel
var _done := []


func test_gridmaps():
	await _run(load(Rig.STARTER).get_meta("rooms"), 0)


func test_scenes():
	await _run(Rig.scene_kit(), 1)


func test_csg():
	var rooms := Csg.new().scenes().map(func(it): return it.instantiate())
	for room in rooms.filter(func(it): return it.profile != null):
		room.profile.min_enemies = 1
	await _run(rooms.map(Rig.pack), 2)


func _run(rooms: Array, kit: int) -> void:
	var twin := _make(rooms)
	var world := SubViewport.new()
	world.own_world_3d = true
	keep(world).add_child(twin)
	var agreement := Agreement.new(twin)
	_provoke_refusals(twin)
	var first := int(OS.get_environment("UNDERCROFT_FIRST"))
	var count := maxi(int(OS.get_environment("UNDERCROFT_SEQUENCES")), 24)
	for sequence in range(first, first + count).filter(func(it): return it % 3 == kit):
		_random.seed = sequence
		_begin(rooms)
		for step in STEPS:
			_act((CALLS + OTHERS)[_random.randi() % (CALLS.size() + OTHERS.size())])
			await _settle(step == STEPS - 1)
			if not is_instance_valid(_generator) or _generator.is_generating():
				continue
			if not _damaged or _generator.level != _damaged:
				var faults := agreement.faults(_generator, _moved)
				if not check_eq(faults, [], "sequence %d: %s" % [sequence, _done]):
					_generator.free()
					return
	if is_instance_valid(_generator):
		_generator.free()


func _make(rooms: Array) -> UndercroftGenerator:
	var grammar := Mission.grammar(MISSION)
	grammar.symbols.Wing = {"terminal": false, "deferred": true}
	grammar.rules.append({"left": "1:Wing", "right": "1:normal => 2:normal"})
	var made := Rig.generator(grammar, rooms)
	var starter := load(Rig.STARTER)
	made.get_node("RoomEvolver").spawn_scenes = starter.get_meta("spawn_scenes")
	made.get_node("SpaceBuilder").door_scenes = starter.get_meta("door_scenes")
	made.get_node("SpaceBuilder").build_navigation = true
	return made


## A call is refused while the level is being put in place, and that error is no fault.
func _provoke_refusals(twin: UndercroftGenerator) -> void:
	expect_error("being put in place")
	twin.get_node("RoomEvolver").child_entered_tree.connect(twin.clear.unbind(1), CONNECT_ONE_SHOT)
	twin.generate(0)


## Reading the rooms takes longer than a sequence, so a generator is used again if it is whole.
func _begin(rooms: Array) -> void:
	if not is_instance_valid(_generator):
		_generator = _make(rooms)
		add_child(_generator)
		_generator.player = Node3D.new()
		_generator.add_child(_generator.player)
	for its_signal: Signal in [_generator.generated, _generator.progress, _generator.room_entered]:
		for connection in its_signal.get_connections():
			its_signal.disconnect(connection.callable)
	_generator.clear()
	if _generator.has_node("RoomStreamer"):
		_generator.get_node("RoomStreamer").free()
	if _random.randf() < 0.6:
		_generator.add_child(RoomStreamer.new(), true)
		_generator.get_node("RoomStreamer").load_distance = _random.randi_range(0, 3)
	_generator.frame_budget_ms = [0, 4][_random.randi() % 2]
	_save = ""
	_moved = {}
	_done = []
	_act("generate")


func _settle(to_the_end: bool) -> void:
	var frames := _random.randi_range(2, 12)
	while frames > 0 and is_instance_valid(_generator):
		await get_tree().process_frame
		if is_instance_valid(_generator):
			var streamer := _generator.get_node_or_null("RoomStreamer")
			var is_searching := _generator.is_generating() and _generator.level != null
			var is_streaming: bool = streamer and streamer._is_busy() and _generator.level
			var is_waiting := _generator.is_generating() and to_the_end
			if is_waiting or (is_streaming and not _generator.is_generating() and frames == 1):
				frames = 3
			frames -= int(not is_searching or _random.randf() < 0.5)
			OS.delay_usec(200 * int(is_searching))


func _pick(things: Array) -> Variant:
	return things[_random.randi() % things.size()] if things else null


func _act(action: String) -> void:
	if not is_instance_valid(_generator) or _generator.is_queued_for_deletion():
		return
	_done.append(action)
	var level := _generator.level
	match action:
		"generate":
			_generator.generate(_random.randi() % 50)
		"async":
			_generator.generate_async(_random.randi() % 50)
		"cancel", "clear":
			_generator.call(action)
		"load" when _save:
			_generator.load_level(_save)
		"signal":
			_connect(_pick(CALLS))
		"free":
			_free(_pick(["RoomStreamer", "RoomStreamer", "SpaceBuilder/Level", "."]))
		_ when level:
			_change(action, level)


func _change(action: String, level: GeneratedLevel) -> void:
	var room: GeneratedRoom = _pick(level.get_rooms())
	var place := level.cell_to_world(_pick(room.get_walkable_cells()))
	var spawn: RoomSpawn = _pick(level.get_spawns().filter(func(it): return it.instance != null))
	match action:
		"save":
			_save = level.to_json()
		"reroll":
			_generator.reroll_room(room.id, _random.randi())
		"resolve" when level.mission.get_deferred():
			_generator.resolve(level.mission.get_deferred()[0], _random.randi())
		"teleport":
			_generator.player.position = place
		"consume" when spawn:
			spawn.consumed = true
			spawn.instance.queue_free()
		"roam" when spawn and spawn.door < 0 and spawn.instance.is_inside_tree():
			_moved[spawn.id] = true
			spawn.instance.global_position = place


func _free(path: String) -> void:
	var node := _generator.get_node_or_null(path)
	if node and (path != "." or _random.randf() < 0.1):
		_done[-1] += " " + path
		if path == "SpaceBuilder/Level":
			if _generator.is_generating():
				return
			_damaged = _generator.level
		node.call("free" if _random.randf() < 0.5 else "queue_free")


## Makes `action` happen in a signal, and then does what causes that signal.
func _connect(action: String) -> void:
	var signals := [_generator.generated, _generator.progress, _generator.room_entered]
	var streamer := _generator.get_node_or_null("RoomStreamer")
	if streamer:
		signals += [streamer.room_loaded, streamer.room_unloaded]
	var level := _generator.level
	var spawns := level.get_spawns().filter(func(it): return it.instance != null) if level else []
	var spawn: RoomSpawn = _pick(spawns)
	if spawn:
		signals += [spawn.instance.tree_exiting, spawn.instance.tree_exited, level.changed]
	var chosen: Signal = _pick(signals)
	_done[-1] += " " + chosen.get_name()
	chosen.connect(func(_argument = null): _act(action), CONNECT_ONE_SHOT)
	if spawn and chosen.get_object() == spawn.instance:
		spawn.consumed = true
		spawn.instance.call("free" if _random.randf() < 0.5 else "queue_free")
	else:
		_act(_pick(["async", "teleport", "reroll", "generate"]))
