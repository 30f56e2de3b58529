extends RefCounted
## The base of the look-alike kits. Each has the sizes and origins of real art, and no item roles.

const Piece := preload("piece.gd")
const Plan := preload("plan.gd")
const Rig := preload("../space/rig.gd")

var cell_size := Vector3(4, 4, 4)
var library := MeshLibrary.new()
## From what a piece is for to the piece. Its item's name does not tell.
var pieces := {}


## The packed rooms and corridors. Their paths, which messages quote, lie in `folder`.
func scenes(folder := "res://tests/art") -> Array:
	var made := []
	for plan: Plan in plans():
		made.append(Rig.pack(room_of(plan)))
		made[-1].take_over_path("%s/%s.tscn" % [folder, plan.title])
	return made


func room_of(plan: Plan) -> RoomVolume:
	var room := RoomVolume.new()
	room.name = plan.title.to_pascal_case()
	room.symbols = plan.symbols
	if plan.is_corridor:
		room.role = RoomVolume.ROLE_CORRIDOR
	elif "normal" in plan.symbols:
		room.profile = EncounterProfile.new()
		room.profile.guard = 1.0
		room.profile.ambush = 0.5
		room.profile.min_enemies = 2
		room.profile.max_objects = 4
	build(room, plan)
	return room


func plans() -> Array:
	return Plan.rooms() + Plan.corridors()


## Gives `room` its floor, walls and markers.
func build(_room: RoomVolume, _plan: Plan) -> void:
	assert(false, "a kit must say how its rooms are built")


func add_piece(purpose: String, piece: Piece) -> void:
	var id := pieces.size()
	pieces[purpose] = piece
	library.create_item(id)
	library.set_item_name(id, item_name(purpose))
	library.set_item_mesh(id, piece.mesh)
	library.set_item_shapes(id, piece.shapes)


func item_name(purpose: String) -> String:
	return "model_%02d" % pieces.keys().find(purpose)


## The room's GridMap of that name, which is added if need be. Items stand on a cell's underside.
func layer(room: Node, title: String) -> GridMap:
	if not room.has_node(title):
		var map := GridMap.new()
		map.name = title
		map.mesh_library = library
		map.cell_size = cell_size
		map.cell_center_y = false
		room.add_child(map)
	return room.get_node(title)


func paint(map: GridMap, cell: Vector3i, purpose: String, side := 0) -> void:
	var facing := map.get_orthogonal_index_from_basis(Plan.turn(side))
	map.set_cell_item(cell, pieces.keys().find(purpose), facing)


## The middle of a cell's underside, or a point `out` metres from it toward a side.
func point(cell: Vector3i, side := 0, out := 0.0) -> Vector3:
	return (Vector3(cell) + Vector3(0.5, 0, 0.5)) * cell_size + Plan.STEPS[side] * out


func add_marker(room: Node, side: int, at: Vector3) -> ConnectionMarker:
	var marker := ConnectionMarker.new()
	marker.name = Plan.SIDES[side]
	marker.transform = Transform3D(Plan.turn(side), at)
	room.add_child(marker)
	return marker
