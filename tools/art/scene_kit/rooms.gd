extends RefCounted
## Writes the scene kit's rooms. Each has its origin on the floor in its middle.

const SceneText := preload("scene_text.gd")

const CELL := Vector3(3, 2, 3)
const WALL := 0.4
const HEIGHT := 4.0
## In the order of their quarter turns.
const SIDES: Array[String] = ["North", "West", "South", "East"]
const TITLES := (
	"forecourt sanctum arena fountain_court terrace colonnade shrine gatehouse treasury"
	+ " passage bend crossing"
)

var _scene: SceneText
## The room's outer size on the floor, in metres.
var _size: Vector3


func write() -> void:
	for title in TITLES.split(" "):
		_scene = SceneText.new(title.to_pascal_case(), "RoomVolume", {"cell_size": CELL})
		call("_" + title)
		_scene.save("rooms/%s.tscn" % title)


func _forecourt() -> void:
	_describe("entrance", 3, 3)
	_carve("NWSE")
	_furnish({"mosaic": [Vector3.ZERO], "palm": _pair(3.2, -3.2), "urn": _pair(3.4, 3.4)})


func _sanctum() -> void:
	_describe("goal", 3, 3)
	_carve("NWSE", 32)
	_furnish({"mosaic": [Vector3.ZERO], "brazier": _corners(2.4, 2.4)})


func _arena() -> void:
	_describe("boss mini_boss", 5, 5, "combat")
	_carve("NWSE", 8)
	_furnish({"mosaic": [Vector3.ZERO], "column": _corners(4, 4), "brazier": _corners(2.2, 6.2)})


func _fountain_court() -> void:
	_describe("normal explore test", 5, 5, "combat", "../starter/skirmish.tres")
	_carve("NWSE")
	_furnish({"fountain": [Vector3.ZERO], "palm": _corners(6, 6), "bench": _corners(3.4, 6.7)})


func _terrace() -> void:
	_describe("normal test climb ledge", 5, 5, "combat", "../profiles/archers.tres")
	# Its walls keep in a player who jumps from the balustrade.
	_carve("WSE", 0, false, HEIGHT + 2)
	var platform := _scene.add("Platform", "CSGCombiner3D", {"use_collision": true})
	_box(platform + "/Base", Vector3(0, 0.95, -4.3), Vector3(14.2, 1.9, 5.6), "sandstone")
	_box(platform + "/Paving", Vector3(0, 1.95, -4.3), Vector3(14.2, 0.1, 5.6), "floor")
	_box(platform + "/Stairwell", Vector3(0, 1, -2.9), Vector3(3, 3, 3.2), "sandstone", true)
	_scene.add("Stairs", "stairs", {"transform": SceneText.at(Vector3(0, 0, -3))})
	_furnish(
		{
			"balustrade": _pair(5.6, -1.7, 2),
			"brazier": _pair(2.2, -6.5, 2),
			"palm": _pair(6.2, 6.2),
			"urn": _pair(2.2, -0.9),
		}
	)


func _colonnade() -> void:
	_describe("normal explore test", 3, 5, "combat", "../profiles/trunk.tres")
	_assemble("NWSE")
	var beams: Array[Vector3] = []
	for z in range(-2, 3):
		beams.append(Vector3(0, 0, z * CELL.z))
	var columns := _corners(1.5, 1.5) + _corners(1.5, 4.5)
	_furnish({"column": columns, "pergola": beams, "urn": _corners(3.5, 6.5)})


func _shrine() -> void:
	_describe("key key_piece final_key quest_item", 3, 3, "quiet")
	_assemble("WSE")
	_furnish(
		{
			"mosaic": [Vector3.ZERO],
			"column": _corners(2.2, 2.2),
			"brazier": [Vector3(0, 0, -3.5)],
		}
	)


func _gatehouse() -> void:
	_describe("lock item_test multi_lock final_lock bomb secret_test", 3, 3)
	_assemble("NWSE")
	_furnish({"brazier": _corners(3.4, 3.4)})


func _treasury() -> void:
	_describe("treasure bonus shop secret", 3, 3, "reward", "../profiles/treasure.tres")
	_assemble("S")
	var urns := _pair(3.5, -3.5) + _pair(2.5, -3.6) + _pair(3.6, -2.5)
	_furnish({"mosaic": [Vector3.ZERO], "urn": urns, "bench": _pair(2.9, 3.7)})


func _passage() -> void:
	_describe("", 1, 1)
	_assemble("NS")
	_scene.add("Pergola", "pergola")


func _bend() -> void:
	_describe("", 1, 1)
	_assemble("SE")
	_scene.add("Pergola", "pergola")


## Its arches are always cut, and a spare one gets the marker's `seal_scene`.
func _crossing() -> void:
	_describe("", 1, 1)
	_carve("NWSE", 0, true)
	_scene.add("Pergola", "pergola")


## A room with no symbols is a corridor.
func _describe(symbols: String, wide: int, deep: int, tag := "", profile := "") -> void:
	_size = Vector3(wide, 0, deep) * CELL
	if symbols:
		_scene.set_on_root("symbols", symbols.split(" "))
	else:
		_scene.set_on_root("role", RoomVolume.ROLE_CORRIDOR)
	if tag:
		_scene.set_on_root("tags", PackedStringArray([tag]))
	if profile:
		_scene.set_on_root("profile", _scene.external("EncounterProfile", profile))


## Builds the room as a block less its inside, which is a box or else has that many `corners`.
func _carve(doors: String, corners := 0, has_seal_scene := false, height := HEIGHT) -> void:
	var middle := Vector3(0, height / 2, 0)
	_scene.add("Shell", "CSGCombiner3D", {"use_collision": true})
	_box("Shell/Block", middle, _size + Vector3.UP * height, "sandstone")
	var inside := _size + Vector3(-2 * WALL, height + 1, -2 * WALL)
	if corners:
		var cylinder := {
			"transform": SceneText.at(middle, 180.0 / corners),
			"operation": CSGShape3D.OPERATION_SUBTRACTION,
			"radius": snappedf(inside.x / 2 / cos(PI / corners), 0.001),
			"height": inside.y,
			"sides": corners,
			"smooth_faces": false,
			"material": _scene.material("wall"),
		}
		_scene.add("Shell/Inside", "CSGCylinder3D", cylinder)
	else:
		_box("Shell/Inside", middle, inside, "wall", true)
	var markers := {}
	for side in 4:
		if SIDES[side][0] in doors:
			var at := _in_wall(side, 0, 0.75)
			var cut := _scene.add("Shell/%sCut" % SIDES[side], "arch_cut", {"transform": at})
			var paths: Array[NodePath] = [NodePath("../" + cut)]
			markers[side] = {"when_open": paths}
			if has_seal_scene:
				markers[side] = {
					"seal_scene": _scene.external("PackedScene", "pieces/blind_arch.tscn")
				}
	_box("Shell/Floor", Vector3(0, -0.15, 0), _size + Vector3.UP * 0.3, "floor")
	for side: int in markers:
		_scene.add(
			SIDES[side], "ConnectionMarker", {"transform": _in_wall(side)}.merged(markers[side])
		)


## Builds the room from floor tiles, walls and doorways.
func _assemble(doors: String) -> void:
	var reach := Vector3i(_size / CELL / 2)
	_scene.add("Floor", "Node3D")
	for z in range(-reach.z, reach.z + 1):
		for x in range(-reach.x, reach.x + 1):
			_scene.add(
				"Floor/Tile", "floor_tile", {"transform": SceneText.at(Vector3(x, 0, z) * CELL)}
			)
	_scene.add("Walls", "Node3D")
	for side in 4:
		var half := reach.z if side % 2 else reach.x
		for along in range(-half, half + 1):
			if along or SIDES[side][0] not in doors:
				_scene.add(
					"Walls/%sWall" % SIDES[side], "wall", {"transform": _in_wall(side, along)}
				)
	for side in 4:
		if SIDES[side][0] in doors:
			_scene.add(SIDES[side], "doorway", {"transform": _in_wall(side)})


## Adds the light, and each piece of `props` at its places.
func _furnish(props: Dictionary) -> void:
	_scene.add("Props", "Node3D")
	for piece: String in props:
		for place: Vector3 in props[piece]:
			var at := SceneText.at(place, 180 if place.x > 0 else 0)
			_scene.add("Props/" + piece.to_pascal_case(), piece, {"transform": at})
	var light := {
		"transform": SceneText.at(Vector3(0, 3.4, 0)),
		"light_color": Color(1, 0.8, 0.55),
		"light_energy": 0.6,
		"light_specular": 0.1,
		"omni_range": _size.z * 0.75,
		"omni_attenuation": 0.4,
	}
	_scene.add("Light", "OmniLight3D", light)


## On the floor, facing out, `along` cells from the middle of a side and `depth` metres inside it.
func _in_wall(side: int, along := 0, depth := WALL / 2) -> Transform3D:
	var out := (_size.x if side % 2 else _size.z) / 2 - depth
	var place := Vector3(along * CELL.x, 0, -out).rotated(Vector3.UP, side * PI / 2)
	return SceneText.at(place, side * 90)


func _box(path: String, middle: Vector3, size: Vector3, material: String, is_cut := false) -> void:
	var properties := {"transform": SceneText.at(middle)}
	if is_cut:
		properties.operation = CSGShape3D.OPERATION_SUBTRACTION
	properties.merge({"size": size, "material": _scene.material(material)})
	_scene.add(path, "CSGBox3D", properties)


func _pair(x: float, z: float, y := 0.0) -> Array[Vector3]:
	return [Vector3(-x, y, z), Vector3(x, y, z)]


func _corners(x: float, z: float) -> Array[Vector3]:
	return _pair(x, -z) + _pair(x, z)
