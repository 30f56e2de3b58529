extends RefCounted
## The base of the look-alike kits. Each has the sizes and origins of real art, and no item roles.

const Mission := preload("../judge/mission.gd")
const Piece := preload("piece.gd")
const Plan := preload("plan.gd")
const Rig := preload("../space/rig.gd")

var cell_size := Vector3(4, 4, 4)
var library := MeshLibrary.new()
## From what a piece is for to the piece. Its item's name does not tell.
var pieces := {}
## The index of the room that is being built. A kit varies its habits from room to room by it.
var room_index := 0


## The packed rooms and corridors. Their paths, which messages quote, lie in `folder`.
func scenes(folder := "res://tests/art") -> Array:
	var made := []
	for plan: Plan in plans():
		room_index = made.size()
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
		room.profile.min_enemies = 2
		room.profile.max_objects = 4
	build(room, plan)
	return room


func plans() -> Array:
	return Plan.rooms() + Plan.corridors()


## The one mission of the kit's levels, as the right side of a rule.
func mission() -> String:
	return Mission.LOCKED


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


## Marks a doorway. `threshold` is on the floor in the middle of the wall, and the middle of the
## last cell lies `depth` metres inside it. From room to room, markers stand in the last cell, in
## the wall or on its outer face, and on the floor or at the height of a cell's centre.
func add_marker(
	room: Node, side: int, threshold: Vector3, thickness: float, depth: float
) -> ConnectionMarker:
	var out: float = [-depth, 0.0, thickness / 2][room_index % 3]
	var up: float = [0.0, cell_size.y / 2][room_index % 2]
	var marker := ConnectionMarker.new()
	marker.name = Plan.SIDES[side]
	marker.transform = Transform3D(Plan.turn(side), threshold).translated_local(
		Vector3(0, up, -out)
	)
	room.add_child(marker)
	return marker


## Adds `node` to the room under a name of its own, and returns it.
func place(room: Node, node: Node3D, title: String) -> Node3D:
	node.name = title
	room.add_child(node, true)
	return node


## The value of a marker's `when_open` or `when_sealed` that names one node.
static func path_list(marker: ConnectionMarker, node: Node) -> Array[NodePath]:
	return [marker.get_path_to(node)]
