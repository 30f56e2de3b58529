extends "../kit.gd"
## Pieces as nodes, with bodies of every type of shape. Walls stand inside the floor's edges, or
## else are centred on them. A doorway is a wall in `when_sealed` and an arch in `when_open`, or an
## arch with a `seal_scene`.

const WALL := Vector3(4, 4, 0.5)
const OPENING := Vector2(2, 2.75)
const FLOORS := ["box_floor", "trimesh_floor", "heightmap_floor"]
const WALLS := ["box", "convex", "trimesh", "cylinders", "capsules", "polygon"]

## How far the middle of a wall is from the middle of its tile.
var _depth: float
var _seal: PackedScene


func _init(is_centred := false) -> void:
	_depth = 2.0 if is_centred else 2 - WALL.z / 2
	var heights := HeightMapShape3D.new()
	heights.map_width = 5
	heights.map_depth = 5
	pieces = {
		"box_floor": Piece.slab(4, 0, 0.2),
		"trimesh_floor": Piece.slab(4, 0, 0.2).as_trimesh(),
		"heightmap_floor": Piece.slab(4, 0, 0.2),
		"box": Piece.wall(WALL),
		"convex": Piece.wall(WALL).as_convex(),
		"trimesh": Piece.wall(WALL).as_trimesh(),
		"cylinders": Piece.cylinder(WALL.z / 2, WALL.y).in_a_row(8, WALL.x),
		"capsules": _rounded(CapsuleMesh.new(), CapsuleShape3D.new(), WALL.y).in_a_row(8, WALL.x),
		"polygon": Piece.wall(WALL),
		"boulder": _rounded(SphereMesh.new(), SphereShape3D.new(), WALL.z),
		"arch": Piece.wall(WALL, 0, OPENING),
	}
	pieces.heightmap_floor.shapes = [heights, Transform3D()]
	pieces.polygon.shapes = []
	var boards := Piece.boxes([AABB(Vector3(-1, 0, -0.1), Vector3(2, OPENING.y, 0.2))], Piece.WOOD)
	_seal = Rig.pack(boards.to_node(Transform3D()))


func build(room: RoomVolume, plan: Plan) -> void:
	# Corridors take the grid of the other rooms.
	if not plan.is_corridor:
		room.cell_size = cell_size
	var floors := place(room, Node3D.new(), "Floors")
	for tile in plan.tiles:
		var purpose: String = FLOORS[(room_index + floors.get_child_count()) % FLOORS.size()]
		place(floors, pieces[purpose].to_node(Transform3D(Basis(), point(tile))), "Floor")
	var walls := place(room, Node3D.new(), "Walls")
	for edge: Array in plan.edges():
		var at := Transform3D(Plan.turn(edge[1]), point(edge[0], edge[1], _depth))
		if plan.has_door(edge[0], edge[1]):
			_add_doorway(room, edge[1], at)
		else:
			_add_wall(walls, at)
	if not plan.is_corridor:
		var free := plan.tiles.filter(func(tile): return tile not in plan.doors.values())
		_furnish(room, point(free[0]))


func _add_wall(walls: Node3D, at: Transform3D) -> void:
	var purpose: String = WALLS[(room_index + walls.get_child_count()) % WALLS.size()]
	var wall := place(walls, pieces[purpose].to_node(at), "Wall")
	if purpose == "polygon":
		var outline := CollisionPolygon3D.new()
		outline.polygon = [Vector2(-2, 0), Vector2(2, 0), Vector2(2, 4), Vector2(-2, 4)]
		outline.depth = WALL.z
		place(wall.get_child(0), outline, "Outline")


func _add_doorway(room: RoomVolume, side: int, at: Transform3D) -> void:
	var marker := add_marker(room, side, at.origin, WALL.z, _depth)
	var arch := place(room, pieces.arch.to_node(at), marker.name + "Arch")
	if room_index % 4 < 2:
		marker.when_open = path_list(marker, arch)
		marker.when_sealed = path_list(marker, place(room, pieces.box.to_node(at), "Plug"))
	else:
		marker.seal_scene = _seal


## A boulder that is scaled up, and two things that fill the room and stop nobody.
func _furnish(room: RoomVolume, middle: Vector3) -> void:
	place(room, pieces.boulder.to_node(Transform3D(Basis() * 3, middle)), "Boulder")
	for holder: CollisionObject3D in [Area3D.new(), StaticBody3D.new()]:
		var shape := CollisionShape3D.new()
		shape.shape = BoxShape3D.new()
		shape.shape.size = Vector3(7, 3, 7)
		shape.position = Vector3(4, 1.5, 4)
		shape.disabled = holder is StaticBody3D
		place(place(room, holder, "Trigger"), shape, "Shape")


func _rounded(look: PrimitiveMesh, shape: Shape3D, height: float) -> Piece:
	for round_thing: Resource in [look, shape]:
		round_thing.set("radius", WALL.z / 2)
		round_thing.set("height", height)
	look.radial_segments = 8
	look.rings = 4
	return Piece.primitive(look, shape, Vector3(0, height / 2, 0))
