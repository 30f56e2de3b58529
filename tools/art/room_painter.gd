extends RefCounted
## Paints one starter room from its plan in rooms.cfg, which explains the signs.

const RoomScene := preload("room_scene.gd")

const CELL := Vector3(3, 2, 3)
const GRID := {"cell_size": CELL, "cell_center_y": false}
const LAYERS: Array[String] = ["Floor", "Walls", "Walls2", "Pillars", "Decor", "Ceiling"]
const WALLS: Array[String] = ["Walls", "Walls2", "Walls3", "Walls4"]
const PILLARS: Array[String] = ["Pillars", "Walls", "Walls2", "Walls3"]
const LADDER := "res://addons/undercroft/starter/ladder.tscn"
const CLIMBS := "^<v>"
const DOORS := "NWSE"
const PROPS := {
	"t": "torch",
	"b": "banner",
	"k": "barrels",
	"c": "crates",
	"h": "shelves",
	"g": "tomb",
	"u": "statue",
	"m": "crystals",
	"x": "bones",
	"r": "rubble",
	"o": "runes",
}

var scene: RoomScene

var _signs: Dictionary[Vector2i, String] = {}
var _heights: Dictionary[Vector2i, int] = {}
## The layer of cells that holds each column's ceiling.
var _tops: Dictionary[Vector2i, int] = {}
var _light: Color
var _spawn: String


func _init(library: MeshLibrary, settings: Dictionary) -> void:
	var root := settings.duplicate()
	for own: String in ["plan", "light", "spawn", "height"]:
		root.erase(own)
	scene = RoomScene.new(library, GRID, LAYERS, root)
	_light = Color(str(settings.get("light", "ffc48a")))
	_spawn = settings.get("spawn", "")
	var rows := str(settings.plan).strip_edges().split("\n")
	for z in rows.size():
		var signs := rows[z].split(" ", false)
		for x in signs.size():
			if signs[x] != "-":
				_signs[Vector2i(x, z)] = signs[x]
	for at in _signs:
		_heights[at] = _height(at)
		_tops[at] = maxi(_heights[at] + (1 if _climb(at) < 0 else 2), settings.get("height", 2) - 1)
	for at in _signs:
		_paint_floor(at)
		_paint_sides(at)
		_paint_corners(at)
		_furnish(at)


func _climb(at: Vector2i) -> int:
	return CLIMBS.find(_signs[at][0])


## Stairs start from the level of whatever lies at their foot.
func _height(at: Vector2i) -> int:
	if _climb(at) < 0:
		return _signs[at][0].to_int()
	var foot := at - RoomScene.STEPS[_climb(at)]
	return _height(foot) + (1 if _climb(foot) >= 0 else 0)


func _cell(at: Vector2i, height := _heights[at]) -> Vector3i:
	return Vector3i(at.x, height, at.y)


func _position(at: Vector2i) -> Vector3:
	return (Vector3(_cell(at)) + Vector3(0.5, 0, 0.5)) * CELL


func _has_door(at: Vector2i, side: int) -> bool:
	return _signs[at].containsn(DOORS[side])


func _is_edge(at: Vector2i, side: int) -> bool:
	return not _signs.has(at + RoomScene.STEPS[side])


## The wall that a prop stands against, or north in the open.
func _prop_side(at: Vector2i) -> int:
	for side: int in [0, 2, 1, 3]:
		if _is_edge(at, side) and not _has_door(at, side):
			return side
	return 0


func _paint_floor(at: Vector2i) -> void:
	var signs := _signs[at]
	if _climb(at) >= 0:
		scene.put(["Floor"], _cell(at), "stairs", _climb(at))
	elif "|" in signs or "=" in signs:
		scene.put(["Floor"], _cell(at), "floor_carpet", 0 if "|" in signs else 1)
	else:
		# A prop's pool of light is drawn for a floor that is turned as the prop is.
		var has_prop := PROPS.keys().any(func(letter: String) -> bool: return letter in signs)
		scene.put(["Floor"], _cell(at), "floor_stone", _prop_side(at) if has_prop else hash(at) % 4)
	scene.put(["Ceiling"], _cell(at, _tops[at]), "decor_ceiling")
	var lowest := _heights[at]
	for side in 4:
		var beside := at + RoomScene.STEPS[side]
		if _signs.has(beside) and _climb(beside) != (side + 2) % 4:
			lowest = mini(lowest, _heights[beside])
			var is_way_down := "L" in _signs[beside] or ("D" in signs and _climb(beside) < 0)
			if _heights[beside] < _heights[at] and is_way_down:
				_link(at, beside, side)
			elif _heights[beside] < _heights[at] and _climb(at) < 0:
				scene.put(["Decor", "Pillars", "Walls2"], _cell(at), "decor_railing", side)
	for height in range(lowest, _heights[at]):
		scene.put(["Floor"], _cell(at, height), "block")


## A ladder or a drop from `top` to `foot`, which lies to its `side`.
func _link(top: Vector2i, foot: Vector2i, side: int) -> void:
	var is_ladder := "L" in _signs[foot]
	var ends := {
		"bidirectional": is_ladder,
		"start_position": _position(top),
		"end_position": _position(foot),
	}
	if is_ladder:
		# So that an enemy that only walks takes the stairs.
		ends["travel_cost"] = 1000.0
	scene.add("LadderLink" if is_ladder else "Drop", "NavigationLink3D", Vector3.ZERO, 0, ends)
	scene.links.append({"from": _cell(top), "to": _cell(foot), "is_two_way": is_ladder})
	if is_ladder:
		scene.add_instance("Ladder", LADDER, _position(foot), (side + 2) % 4)


func _paint_sides(at: Vector2i) -> void:
	for side in 4:
		if not _is_edge(at, side):
			if _tops[at + RoomScene.STEPS[side]] < _tops[at]:
				scene.put(WALLS, _cell(at, _tops[at]), "wall_hanging", side)
			continue
		scene.put(WALLS, _cell(at), "door_arch" if _has_door(at, side) else "wall", side)
		for height in range(_heights[at] + 2, _tops[at] + 1):
			scene.put(WALLS, _cell(at, height), "wall_upper", side)
		if _has_door(at, side):
			var marker := {"seal_item": "wall_sealed"}
			if DOORS[side].to_lower() in _signs[at]:
				marker.is_entrance = true
			scene.add_marker(_cell(at), _position(at) + Vector3.UP, side, marker)


## Walls stand inside their cells, so where two meet at an outer corner a post fills the notch.
func _paint_corners(at: Vector2i) -> void:
	for side in 4:
		var next := (side + 1) % 4
		var across := at + RoomScene.STEPS[side] + RoomScene.STEPS[next]
		if not _is_edge(at, side) and not _is_edge(at, next) and not _signs.has(across):
			scene.put(PILLARS, _cell(at), "pillar_corner", side)
			for height in range(_heights[at] + 2, _tops[at] + 1):
				scene.put(PILLARS, _cell(at, height), "pillar_corner_upper", side)


func _furnish(at: Vector2i) -> void:
	var signs := _signs[at]
	var headroom := _tops[at] + 1 - _heights[at]
	for letter: String in PROPS:
		if letter in signs:
			scene.put(["Decor", "Pillars"], _cell(at), "decor_" + PROPS[letter], _prop_side(at))
	if "P" in signs:
		scene.put(PILLARS, _cell(at), "pillar" if headroom == 2 else "pillar_tall")
	if "*" in signs:
		scene.put(["Decor"], _cell(at, _tops[at]), "decor_chandelier")
		var reach := 0.0
		for other in _signs:
			reach = maxf(reach, _position(other).distance_to(_position(at)))
		var light := {
			"light_color": _light,
			"light_energy": 2.0,
			"light_specular": 0.2,
			"omni_range": roundf(minf(reach, 11.0) + 4.0),
			"omni_attenuation": 0.5,
		}
		var above := Vector3.UP * (headroom * CELL.y - 1.5)
		scene.add("Light", "OmniLight3D", _position(at) + above, 0, light)
	if "@" in signs:
		var inward := 2
		for side in 4:
			if _has_door(at, side):
				inward = (side + 2) % 4
		var spot := _position(at) + Vector3.UP
		scene.add(_spawn.to_pascal_case(), "ReservedCells", spot, inward, {"spawn_kind": _spawn})
