extends RefCounted
## Generators whose rooms are made by styles of plain boxes.

const Rig := preload("../space/rig.gd")
const ROOMS := "res://addons/undercroft/starter/rooms/%s.tscn"


static func box(size: Vector3) -> PackedScene:
	var piece := MeshInstance3D.new()
	piece.mesh = BoxMesh.new()
	piece.mesh.size = size
	return Rig.pack(piece)


static func style(shapes := "halls") -> RoomStyle:
	var made := RoomStyle.new()
	made.floors = [box(Vector3(3, 0.2, 3))]
	made.walls = [box(Vector3(3, 4, 0.4))]
	made.railings = [box(Vector3(3, 1, 0.2))]
	made.shapes = load("res://addons/undercroft/shapes/%s.json" % shapes)
	return made


## `rooms` names the starter rooms that are mixed in.
static func generator(grammar: Variant, own := style(), rooms := []) -> UndercroftGenerator:
	var made := Rig.generator(grammar, rooms.map(func(it): return load(ROOMS % it)))
	var styles: Array[RoomStyle] = [own]
	made.get_node("SpaceBuilder").styles = styles
	made.get_node("RoomEvolver").spawn_scenes = load(Rig.STARTER).get_meta("spawn_scenes")
	return made


static func plans(level: GeneratedLevel) -> Array:
	return level.get_rooms().map(func(room): return room.plan)
