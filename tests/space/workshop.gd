extends RefCounted
## A small kit made in code, for tests to change before they pack it.

enum { FLOOR, WALL, BLOCK, PROP }

const Rig := preload("rig.gd")
const GRAMMAR := {
	"version": 1,
	"start": "Start",
	"symbols": {"Start": {"terminal": false}, "entrance": {}, "normal": {}, "goal": {}},
	"rules":
	[
		{
			"name": "Line",
			"left": "1:Start",
			"right": "1:entrance => 2:normal => 3:normal => 4:normal => 5:normal => 6:goal"
		}
	],
}

var cell_size := Vector3(2, 3, 2)
## The height of the floor's top above the origin of its mesh.
var floor_top := 0.25
var library: MeshLibrary


func _init() -> void:
	library = make_library()


func make_library(names := ["floor", "wall", "block", "prop"], first_id := 0) -> MeshLibrary:
	var made := MeshLibrary.new()
	var boxes := [
		[Vector3(cell_size.x, 0.2, cell_size.z), Vector3(0, floor_top - 0.1, 0)],
		[Vector3(cell_size.x, cell_size.y, 0.2), Vector3(0, 0, 0.1 - cell_size.z / 2)],
		[cell_size, Vector3.ZERO],
		[Vector3(0.2, 0.3, 0.4), Vector3(0.1, 0.2, 0.3)],
	]
	for index in boxes.size():
		var id := first_id + index
		var mesh := BoxMesh.new()
		mesh.size = boxes[index][0]
		var shape := BoxShape3D.new()
		shape.size = mesh.size
		var placement := Transform3D(Basis.IDENTITY, boxes[index][1])
		made.create_item(id)
		made.set_item_name(id, names[index])
		made.set_item_mesh(id, mesh)
		made.set_item_mesh_transform(id, placement)
		made.set_item_shapes(id, [shape, placement])
	return made


func layer(room: Node, title: String) -> GridMap:
	var map := GridMap.new()
	map.name = title
	map.mesh_library = library
	map.cell_size = cell_size
	room.add_child(map)
	return map


## A square of floor, walled in, with a marker in each side. With `thickness`, the walls are that
## many blocks thick, and the doorways are painted shut.
func room(side := 3, thickness := 0, doorway := Vector3i.ONE) -> RoomVolume:
	var made := RoomVolume.new()
	made.name = "Hall"
	made.symbols = ["entrance", "normal", "goal"]
	var ids := library.get_item_list()
	var floors := layer(made, "Floor")
	var walls := [layer(made, "Walls"), layer(made, "Sides")]
	for x in side:
		for z in side:
			floors.set_cell_item(Vector3i(x, 0, z), ids[FLOOR])
	var middle := Vector3(side - 1, 0, side - 1) / 2
	for turns in 4:
		var basis := Basis(Vector3.UP, turns * PI / 2)
		var place := func(along: int, y: int, depth: int) -> Vector3i:
			return Vector3i((middle + basis * (Vector3(along, y, depth) - middle)).round())
		for along in side:
			for y in doorway.y:
				for depth in thickness:
					walls[0].set_cell_item(place.call(along, y, depth), ids[BLOCK])
				if thickness == 0:
					var orientation := floors.get_orthogonal_index_from_basis(basis)
					walls[turns % 2].set_cell_item(place.call(along, y, 0), ids[WALL], orientation)
		var marker := ConnectionMarker.new()
		marker.name = ["North", "West", "South", "East"][turns]
		marker.size = doorway
		marker.seal_item = "block" if thickness > 0 else ""
		marker.transform = Transform3D(basis, floors.map_to_local(place.call(side >> 1, 0, 0)))
		made.add_child(marker)
	return made


## A generator for these rooms, which are packed if they are not yet.
static func generator(rooms: Array) -> UndercroftGenerator:
	return Rig.generator(
		GRAMMAR, rooms.map(func(one): return Rig.pack(one) if one is Node else one)
	)
