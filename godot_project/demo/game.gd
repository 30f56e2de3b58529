extends Node3D
## The demo's rules. It makes a level, connects the signals of its spawns, and makes the next level
## when the player reaches the goal.

## Emitted when a level is ready to be played.
signal began(level: GeneratedLevel)

const Player := preload("actors/player.gd")
const Enemy := preload("actors/enemy.gd")
const Lock := preload("actors/lock.gd")
const Door := preload("../addons/undercroft/starter/doors/door.gd")
const Gates := preload("gates.gd")
const Hud := preload("hud.gd")
const Overview := preload("overview.gd")
const DOOR_MESSAGES: Dictionary[String, String] = {
	"one_way": "This gate will shut behind you",
	"shortcut": "You opened a shortcut",
	"secret": "You found a secret door",
}
## Each level has this much more threat than the one before it.
const THREAT_PER_DEPTH := 1.0
## The threat stops rising after this many levels.
const HARDER_DEPTHS := 3
## A load distance that is large enough to load every room.
const EVERY_ROOM := 1000
const SAVE_PATH := "user://demo.save"

## The seed of the first level, or 0 for a new one on each run.
@export var first_seed := 0
## Each level takes the next grammar.
@export var grammars: Array[JSON] = []
## Makes all the rooms of every second level.
@export var style: RoomStyle

var depth := 1

var _seed := 0
var _is_playing := false

@onready var generator: UndercroftGenerator = $Generator
@onready var player: Player = $Player
@onready var _grammar: MissionGrammar = $Generator/MissionGrammar
@onready var _builder: SpaceBuilder = $Generator/SpaceBuilder
@onready var _authored_rooms := _builder.rooms.duplicate()
@onready var _evolver: RoomEvolver = $Generator/RoomEvolver
@onready var _first_threat := _evolver.threat
@onready var _streamer: RoomStreamer = $Generator/RoomStreamer
@onready var _load_distance := _streamer.load_distance
@onready var _gates: Gates = $Gates
@onready var _hud: Hud = $Hud
@onready var _overview: Overview = $Overview


func _ready() -> void:
	_hud.minimap.generator = generator
	generator.generated.connect(_on_generated)
	generator.progress.connect(_hud.show_progress)
	generator.failed.connect(_hud.show_curtain)
	generator.room_entered.connect(_on_room_entered)
	_streamer.room_loaded.connect(_on_room_loaded)
	_streamer.room_unloaded.connect(_store_enemies)
	player.died.connect(_on_died, CONNECT_DEFERRED)
	_gates.opened.connect(_hud.say.bind("The way is open"))
	_begin(first_seed if first_seed != 0 else randi_range(1, 99999))


func _unhandled_input(event: InputEvent) -> void:
	if generator.is_generating():
		return
	if event.is_action_pressed("new_level"):
		_begin(_seed + 1)
	elif event.is_action_pressed("quick_save") and _is_playing:
		save()
	elif event.is_action_pressed("resume"):
		resume()
	elif event.is_action_pressed("attack") and player.health == 0:
		_begin(_seed)
	elif event.is_action_pressed("overview") and _is_playing:
		show_overview(not _overview.current)
	elif event.is_action_pressed("ui_cancel"):
		Input.mouse_mode = Input.MOUSE_MODE_VISIBLE
	elif event is InputEventMouseButton and not _overview.current:
		Input.mouse_mode = Input.MOUSE_MODE_CAPTURED


## Pauses the game and shows the level from above, or goes back to it.
func show_overview(is_shown: bool) -> void:
	(_overview if is_shown else player.camera).make_current()
	player.visible = not is_shown
	_streamer.load_distance = EVERY_ROOM if is_shown else _load_distance
	_hud.minimap.reveal_all = is_shown
	_hud.minimap.cell_pixels = 0.0 if is_shown else 8.0
	_set_running(not is_shown)
	if is_shown:
		Input.mouse_mode = Input.MOUSE_MODE_VISIBLE


## Saves the game. The level's text holds the state of every spawn, and the rest is about the
## player.
func save() -> void:
	var level := generator.level
	var room := level.get_room_at(player.global_position)
	for each in level.get_rooms():
		_store_enemies(each)
	var saved := {
		"level": level.to_json(),
		"hash": level.get_hash(),
		"depth": depth,
		"health": player.health,
		"gold": player.gold,
		"keys": player.keys,
		"place": player.global_transform,
		"node": room.node if room else -1,
		"came_from": _gates.came_from,
		"discovered": _hud.minimap.discovered_rooms,
	}
	var file := FileAccess.open(SAVE_PATH, FileAccess.WRITE)
	_hud.say("Saved" if file and file.store_var(saved) else "The game could not be saved")


func resume() -> void:
	var file := FileAccess.open(SAVE_PATH, FileAccess.READ)
	var saved: Variant = file.get_var() if file else null
	if saved is not Dictionary:
		_hud.say("There is no saved game")
		return
	var was_at := depth
	depth = saved.depth
	_choose_rooms()
	var level := generator.load_level(saved.level)
	if not level:
		depth = was_at
		_choose_rooms()
		return
	player.health = saved.health
	player.gold = saved.gold
	player.keys.assign(saved.keys)
	# After an update of the game, the rooms may stand elsewhere. Only the mission nodes are the
	# same then.
	if level.get_hash() == saved.hash:
		player.global_transform = saved.place
		_hud.minimap.discovered_rooms = saved.discovered
		_gates.came_from = saved.came_from
	elif saved.node >= 0:
		var room := level.get_room_of_node(saved.node)
		player.global_position = level.cell_to_world(room.get_walkable_cells()[0])
	_hud.say("Resumed")


func _begin(level_seed: int) -> void:
	_seed = level_seed
	_is_playing = false
	_set_running(false)
	if player.health == 0:
		player.gold = 0
	_hud.show_curtain("Depth %d" % depth)
	_grammar.grammar = grammars[(depth - 1) % grammars.size()]
	_evolver.threat = _threat_at_depth()
	_choose_rooms()
	generator.generate_async(level_seed)


func _choose_rooms() -> void:
	var is_made := depth % 2 == 0
	_builder.rooms.assign([] if is_made else _authored_rooms)
	_builder.styles.assign([style] if is_made else [])


func _threat_at_depth() -> Curve:
	var threat: Curve = _first_threat.duplicate()
	var more := THREAT_PER_DEPTH * mini(depth - 1, HARDER_DEPTHS)
	for point in threat.point_count:
		threat.set_point_value(point, threat.get_point_position(point).y + more)
	return threat


func _set_running(is_running: bool) -> void:
	player.set_physics_process(is_running)
	player.set_process_unhandled_input(is_running)
	_evolver.propagate_call("set_physics_process", [is_running])


func _on_generated(level: GeneratedLevel) -> void:
	_seed = level.seed
	player.keys.clear()
	player.heal(Player.MAX_HEALTH)
	player.velocity = Vector3.ZERO
	player.global_position = level.get_start_position()
	var exits := level.get_doors().filter(
		func(door: GeneratedDoor) -> bool: return level.get_start_room().id in door.rooms
	)
	if exits:
		var way: Vector3 = exits[0].position - player.global_position
		player.rotation.y = atan2(-way.x, -way.z)
	for door in level.get_doors():
		if door.mission_node >= 0:
			door.blocks_navigation = true
		if door.state.get("is_open", false):
			_mark_opened(door)
	_gates.watch(level)
	_overview.frame(level)
	_hud.boss = null
	_hud.title.text = "Depth %d  ·  seed %d" % [depth, _seed]
	_hud.show_curtain("")
	_hud.say("Find the green portal")
	_is_playing = true
	show_overview(_overview.current)
	began.emit(level)


## Connects a room's spawns and doors. It skips an enemy that has followed the player, and a door of
## another loaded room, because those are already connected.
func _on_room_loaded(room: GeneratedRoom) -> void:
	for spawn in _spawns_in(room):
		var enemy := spawn.instance as Enemy
		if enemy and not enemy.player:
			enemy.player = player
			enemy.restore_state(room)
			enemy.defeated.connect(_gates.on_defeated.bind(room.id))
		elif spawn.instance is Lock:
			(spawn.instance as Lock).unlocked.connect(_on_unlocked.bind(spawn.mission_node))
		elif spawn.kind == "goal":
			(spawn.instance as Area3D).body_entered.connect(_on_goal.unbind(1), CONNECT_DEFERRED)
		spawn.instance.propagate_call("set_physics_process", [player.is_physics_processing()])
	for door in generator.level.get_doors():
		var door_node := door.instance as Door
		if door_node and not door_node.opener:
			door_node.opener = player
			if door.state.get("is_open", false):
				door_node.set_open(true)
			door_node.opened.connect(_on_door_opened.bind(door))


func _store_enemies(room: GeneratedRoom) -> void:
	for spawn in _spawns_in(room):
		if spawn.instance is Enemy:
			(spawn.instance as Enemy).store_state(room)


## The spawns of a room that have an instance.
func _spawns_in(room: GeneratedRoom) -> Array[RoomSpawn]:
	var is_here := func(spawn: RoomSpawn) -> bool:
		return spawn.room == room.id and spawn.instance != null
	return generator.level.get_spawns().filter(is_here)


func _on_room_entered(room: GeneratedRoom) -> void:
	if not _is_playing:
		return
	if _gates.enter(room):
		_hud.say("Defeat the guardians to pass")
	_hud.boss = null
	for spawn in generator.level.get_spawns("boss"):
		if spawn.room == room.id:
			_hud.boss = spawn.instance as Enemy


## All the locks of one mission node open together, so that a key is spent once.
func _on_unlocked(node: int) -> void:
	for spawn in generator.level.get_spawns("lock"):
		if spawn.mission_node == node:
			spawn.consumed = true
			if spawn.instance:
				(spawn.instance as Lock).open()
			_mark_opened(generator.level.get_doors()[spawn.door])


func _on_door_opened(door: GeneratedDoor) -> void:
	_hud.say(DOOR_MESSAGES[door.kind])
	if door.kind != "one_way":
		_mark_opened(door)


func _mark_opened(door: GeneratedDoor) -> void:
	_hud.minimap.mark_opened(door.id)
	door.blocks_navigation = false
	door.state.is_open = true


func _on_goal() -> void:
	if _is_playing:
		depth += 1
		_begin(_seed + 1)


func _on_died() -> void:
	_is_playing = false
	_set_running(false)
	var text := "You died at depth %d with %d gold.\nAttack to try again." % [depth, player.gold]
	_hud.show_curtain(text)
