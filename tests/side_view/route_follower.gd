extends Node
## Plays a route with the demo's player, through its controls alone.

const Player := preload("res://demo/side_view/player.gd")
const PATIENCE := 900

## Empty while all is well.
var failure := ""
var done := false
var actions := {}

var _player: Player
var _level: SideLevel
var _tile: Vector2
var _lifts: Array
var _harmful := {}
var _frames := 0


func follow(generator: Node2D, player: Player, goal: Vector2i) -> void:
	_player = player
	_level = generator.level
	_tile = _level.tile_size
	_lifts = _level.get_spawns().filter(func(own): return own.kind == "moving_platform")
	_find_harm(generator.get_node("Terrain"))
	player.enter(_level)
	var route := _level.get_route(_level.start, goal)
	if route.is_empty():
		failure = "there is no route"
	while not player.is_on_floor() and await _tick("the start"):
		pass
	for move in route:
		if failure.is_empty():
			actions[move.action] = true
			await _play(move)
	if failure.is_empty() and player.position.distance_to(_level.get_feet_position(goal)) > 2.0:
		failure = "it ended at %s" % player.position
	done = true


func _find_harm(terrain: TileMapLayer) -> void:
	for lava in [Vector2i(7, 0), Vector2i(8, 0)]:
		for cell in terrain.get_used_cells_by_id(1, lava):
			_harmful[cell] = true
	for spawn in _level.get_spawns():
		if spawn.kind == "trap":
			_harmful[spawn.cell] = true


func _play(move: Dictionary) -> void:
	_frames = 0
	var target := _level.get_feet_position(move.to)
	var ground := _player.position.y
	if move.action == "ride":
		while _player.position.distance_to(target) > 0.5 and await _tick(move):
			pass
		return
	while not _lifts_allow(move) and await _tick(move):
		pass
	_player.jump_held = move.action in ["jump", "drop"]
	_player.down_held = move.action == "drop"
	var steers: bool = move.action != "jump"
	var reach := _player.run_speed / Engine.physics_ticks_per_second
	while true:
		var risen := (ground - _player.position.y) / _tile.y
		steers = steers or risen >= move.steer_at - 0.01
		# The key is released on the last frame before the height that it is meant for.
		var next := risen - _player.velocity.y / _tile.y / Engine.physics_ticks_per_second
		if move.action == "jump" and next > move.lift + 0.7:
			_player.jump_held = false
		var off := target.x - _player.position.x
		_player.steering = clampf(off / reach, -1.0, 1.0) if steers else 0.0
		if not await _tick(move):
			return
		if _player.is_on_floor() and _player.position.distance_to(target) < 0.5:
			break
	_player.steering = 0.0
	if _player.jump_held:
		_player.jump_held = false
		await _tick(move)


## Whether every moving platform near the move will rest while it lasts, where it is needed.
func _lifts_allow(move: Dictionary) -> bool:
	var span := Rect2i(move.from, Vector2i.ZERO).expand(move.to).grow_individual(2, 7, 2, 2)
	for lift in _lifts:
		var deck := Rect2i(lift.cell + Vector2i.UP, lift.size / _tile)
		var stops := [deck, Rect2i(deck.position + Vector2i(lift.travel / _tile), deck.size)]
		if stops.any(func(stop): return stop.has_point(move.from)):
			return true
		var needed: int = stops.map(func(stop): return stop.has_point(move.to)).find(true)
		if needed < 0 and (move.action == "walk" or not span.intersects(deck.merge(stops[1]))):
			continue
		var now: float = lift.instance.progress_in(0.0)
		if now not in [0.0, 1.0] or lift.instance.progress_in(1.8) != now or needed == 1 - now:
			return false
	return true


## Lets one physics frame pass, and tells whether the attempt is still alive.
func _tick(doing: Variant) -> bool:
	await get_tree().physics_frame
	_frames += 1
	var box: Vector2 = _player.get_node("Shape").shape.size
	var first := Vector2i(((_player.position - Vector2(box.x / 2.0, box.y)) / _tile).floor())
	var last := Vector2i(((_player.position + Vector2(box.x / 2.0, -0.5)) / _tile).floor())
	for x in range(first.x, last.x + 1):
		for y in range(first.y, last.y + 1):
			if _harmful.has(Vector2i(x, y)):
				failure = "it was hurt at %s in %s" % [Vector2i(x, y), doing]
	if _frames > PATIENCE:
		failure = "it is stuck at %s in %s" % [_player.position / _tile, doing]
	return failure.is_empty()
