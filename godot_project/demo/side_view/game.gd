extends Node2D
## A small side-view game that works with both generators. The player collects coins, jumps on
## enemies and finds an exit.

const Player := preload("player.gd")
const FULL_HEALTH := 3
const SAFE_SECONDS := 1.2
const BOUNCE_SPEED := 260.0
const HELP := "Arrows or A, D: run    Space: jump    M: map    N: new level"

## A PlatformGrower or a ChunkExtender.
@export var generator: Node2D
## The camera shows at least this much of the level's height, in tiles.
@export var view_height := 20

var coins := 0
var health := FULL_HEALTH

var _level: SideLevel
var _safe_for := 0.0
var _shows_map := false
## Where the player comes back after a fall.
var _foothold := Vector2.ZERO

@onready var _player: Player = $Player
@onready var _sensor: Area2D = $Player/Sensor
@onready var _camera: Camera2D = $Camera
@onready var _status: Label = $Hud/Status


func _ready() -> void:
	_begin(generator.get("seed"))


func _unhandled_key_input(event: InputEvent) -> void:
	var key := event as InputEventKey
	if key.pressed and not key.echo:
		match key.physical_keycode:
			KEY_N:
				_begin(_level.seed + 1)
			KEY_M:
				_shows_map = not _shows_map


func _physics_process(delta: float) -> void:
	var right := _is_held([KEY_RIGHT, KEY_D])
	_player.steering = float(right) - float(_is_held([KEY_LEFT, KEY_A]))
	_player.jump_held = _is_held([KEY_SPACE, KEY_UP, KEY_W])
	_player.down_held = _is_held([KEY_DOWN, KEY_S])
	_safe_for = maxf(_safe_for - delta, 0.0)
	for thing in _sensor.get_overlapping_areas():
		if thing.is_inside_tree() and not thing.is_queued_for_deletion():
			_touch(thing)
	_watch_footing()


func _process(_delta: float) -> void:
	_player.modulate.a = 0.4 if fmod(_safe_for, 0.2) > 0.1 else 1.0
	_status.text = "Seed %d    Health %d    Coins %d\n%s" % [_level.seed, health, coins, HELP]
	var view := get_viewport_rect().size
	var whole := Rect2(_level.bounds.position * _level.tile_size, Vector2.ZERO)
	whole.size = Vector2(_level.bounds.size * _level.tile_size)
	var zoom := maxf(1.0, floorf(view.y / (view_height * _level.tile_size.y)))
	zoom = maxf(zoom, view.y / whole.size.y)
	if _shows_map:
		zoom = minf(view.x / whole.size.x, view.y / whole.size.y)
	var half := (view / zoom).min(whole.size) / 2.0
	var eyes := _player.position + Vector2.UP * 2.0 * _level.tile_size.y
	_camera.zoom = Vector2(zoom, zoom)
	_camera.position = eyes.clamp(whole.position + half, whole.end - half)


func _begin(level_seed: int) -> void:
	_level = generator.call("generate", level_seed)
	if _level == null:
		_status.text = generator.get("last_error")
		process_mode = Node.PROCESS_MODE_DISABLED
		return
	health = FULL_HEALTH
	_player.enter(_level)
	_foothold = _player.position


func _is_held(keys: Array[Key]) -> bool:
	return keys.any(Input.is_physical_key_pressed)


func _touch(thing: Area2D) -> void:
	var spawn: SideSpawn = thing.get_meta("spawn")
	if spawn.instance.get_parent().is_queued_for_deletion():
		return
	match spawn.kind:
		"collectible":
			coins += 1
			thing.queue_free()
		"power_up":
			health += 1
			thing.queue_free()
		"enemy" when _player.velocity.y > 0.0 and not _player.is_on_floor():
			_player.velocity.y = -BOUNCE_SPEED
			thing.queue_free()
		"enemy", "trap" when _safe_for == 0.0:
			_hurt()
		"exit":
			_begin(_level.seed + 1)


## Remembers the last safe floor, and brings the player back to it from lava or a pit.
func _watch_footing() -> void:
	var terrain: TileMapLayer = generator.get_node("Terrain")
	var cell := terrain.local_to_map(_player.position + Vector2.UP)
	var tile := terrain.get_cell_tile_data(cell)
	if cell.y > _level.bounds.end.y + 4 or (tile != null and tile.get_custom_data("hazard")):
		_player.position = _foothold
		_player.velocity = Vector2.ZERO
		_hurt()
	elif _player.is_on_floor() and _safe_for == 0.0:
		if terrain.get_cell_tile_data(cell + Vector2i.DOWN) != null:
			_foothold = _level.get_feet_position(cell)


func _hurt() -> void:
	health -= 1
	_safe_for = SAFE_SECONDS
	if health == 0:
		coins = 0
		_begin(_level.seed)
