extends "reading_case.gd"
## Openings and seals in art that has plinths, thick walls, and more than walls in its library.

const Kit := preload("../art/kit.gd")
const Piece := preload("../art/piece.gd")

var kit := Kit.new()


func test_an_opening_is_as_high_and_wide_as_the_walls_behind_its_plinths():
	for plinth: float in [0.2, 0.5]:
		var room := _yard(3.0)
		for x: int in [-1, 1]:
			body(room, Vector3(1, 0.9, 0.4), Vector3(x * (2 - plinth), 0.45, -3.8))
		var size: Vector2 = room._inspect().openings[0].size
		check(size.distance_to(Vector2(3, 3)) < 0.02, "%s beside %s" % [size, plinth])
		room.free()


func test_what_juts_out_under_a_doorway_is_not_its_floor():
	for depth: float in [0.2, 0.5]:
		for marker_out: float in [0.0, 0.6]:
			var room := _yard(2.0)
			body(room, Vector3(8, 3, 1.2), Vector3(0, -1.5 - depth, -4))
			room.get_node("North").position.z -= marker_out
			var found: Dictionary = room._inspect()
			if check(found.has("openings"), str(found.messages)):
				var height: float = found.openings[0].transform.origin.y
				check(absf(height) < 0.01, "%s over a wall %s lower" % [height, depth])
			room.free()


func test_rooms_share_a_ring_of_thick_walls():
	kit.cell_size = Vector3(2, 3, 2)
	kit.add_piece("floor", Piece.slab(2, 0, 0.1))
	kit.add_piece("wall", Piece.wall(Vector3(2, 3, 1.2)))
	kit.add_piece("arch", Piece.wall(Vector3(2, 3, 1.2), 0, Vector2(1.4, 2.4)))
	# Without a corner piece, the walls cross and stick out, so each room must keep its own.
	for distance: float in [10, 8]:
		var level := level_of(_painted(2, ["arch", "arch", "arch", "arch"]))
		for door in level.get_doors():
			var rooms := Array(door.rooms).map(level.get_room)
			var middles := rooms.map(func(room): return room.transform * kit.point(Vector3i.ZERO))
			check(is_equal_approx(middles[0].distance_to(middles[1]), distance), str(middles))
		if distance == 10:
			_add_corner(1.2)


func test_two_painted_walls_at_one_corner_each_leave_their_whole_width_open():
	kit.add_piece("floor", Piece.slab(4, 0, 0.1))
	kit.add_piece("wall", Piece.wall(Vector3(4, 4, 0.5), -1.75))
	var room := _painted(0, ["wall", "wall", "wall", "wall"])
	for side in 2:
		kit.add_marker(room, side, kit.point(Vector3i.ZERO), 0, 0)
	check_eq(room._inspect().openings.map(func(it): return it.size.x), [4.0, 4.0])
	room.free()


func test_stairs_and_corridors_are_not_taken_for_seals():
	var sides := [
		AABB(Vector3(-2, 0, -6), Vector3(0.6, 6, 8)), AABB(Vector3(1.4, 0, -6), Vector3(0.6, 6, 8))
	]
	var short_sides := sides.map(
		func(side): return side.intersection(AABB(Vector3(-2, 0, -2), Vector3(4, 3, 4)))
	)
	var steps := range(4).map(func(n): return AABB(Vector3(-1.4, 0, n - 2), Vector3(2.8, n + 1, 1)))
	var hall := [AABB(Vector3(-6, -0.1, -6), Vector3(12, 0.1, 12))]
	for side in 4:
		for x: float in [-6, 1.4]:
			hall.append(
				(
					Transform3D(Basis(Vector3.UP, side * PI / 2))
					* AABB(Vector3(x, 0, -6), Vector3(4.6, 3, 0.6))
				)
			)
	kit.add_piece("hall", Piece.boxes(hall))
	kit.add_piece("stairs", Piece.boxes(sides + steps))
	kit.add_piece("corridor", Piece.boxes(short_sides))
	var room := _bare()
	kit.paint(kit.layer(room, "Hall"), Vector3i.ZERO, "hall")
	for side in 4:
		kit.add_marker(room, side, kit.point(Vector3i.ZERO, side, 6), 0, 0)
	expect_warning("a plain box closes")
	var level := level_of(room)
	await settle()
	for placed in level.get_rooms():
		check(is_free(placed.transform * kit.point(Vector3i.ZERO), 5), "its floor is free")


func test_a_seal_that_sticks_out_is_named():
	var seal := Node3D.new()
	body(seal, Vector3(4, 3, 0.2), Vector3(0, 1.5, 0))
	body(seal, Vector3(4, 0.1, 2), Vector3(0, 0.05, -1))
	var room := Box.room(Vector2(2, 2.5), true)
	room.get_node("West").seal_scene = Rig.pack(seal)
	says(room, ['seal_scene of marker "West"', "2.00 m out", "+Z"])
	room.free()


func test_doorways_are_found_in_a_bend_and_in_small_art():
	# The width of a cell, the cells from the middle to a wall, and whether floor lies outside it.
	for case: Array in [
		[2.0, 0, false], [1.0, 0, false], [1.0, 2, false], [0.5, 2, false], [2.0, 1, true]
	]:
		var width: float = case[0]
		var wall := Vector3(width, 1.2 * width, 0.1 * width)
		var offset := 0.0 if case[2] else -0.45 * width
		kit = Kit.new()
		kit.cell_size = Vector3(width, wall.y, width)
		kit.add_piece("floor", Piece.slab(width, 0, 0.05))
		kit.add_piece("wall", Piece.wall(wall, offset))
		kit.add_piece("arch", Piece.wall(wall, offset, Vector2(0.7, 0.9) * width))
		if case[2]:
			_add_corner(wall.z)
		var room := _painted(case[1], ["arch", "arch", "wall", "wall"])
		check_eq(room._find_openings().size(), 0, "%s has its markers" % [case])
		for marker in room.find_children("*", "ConnectionMarker", false, false):
			marker.free()
		var ways := room._find_openings().map(
			func(it): return Vector3i(-it.transform.basis.z.round())
		)
		ways.sort()
		check_eq(ways, [Vector3i.LEFT, Vector3i.FORWARD], str(case))
		room.free()


func _bare() -> RoomVolume:
	var room := RoomVolume.new()
	room.symbols = ["entrance", "normal", "goal"]
	return room


## Joins two centred walls in the north-east corner of a ring.
func _add_corner(thickness: float) -> void:
	var reach := (kit.cell_size.x + thickness) / 2
	var along := AABB(
		Vector3(thickness / 2 - reach, 0, -thickness / 2),
		Vector3(reach, kit.cell_size.y, thickness)
	)
	kit.add_piece("corner", Piece.boxes([along, Transform3D(Basis(Vector3.UP, PI / 2)) * along]))


## A square of nodes with no roof, and one gap of this width in its north wall.
func _yard(gap: float) -> RoomVolume:
	var room := _bare()
	body(room, Vector3(8, 0.1, 8), Vector3.DOWN * 0.05)
	body(room, Vector3(8, 3, 0.4), Vector3(0, 1.5, 3.8))
	for x: int in [-1, 1]:
		body(room, Vector3(0.4, 3, 8), Vector3(x * 3.8, 1.5, 0))
		body(room, Vector3(4 - gap / 2, 3, 0.4), Vector3(x * (2 + gap / 4), 1.5, -3.8))
	add(room, ConnectionMarker.new(), "North", {"position": Vector3(0, 0, -4)})
	return room


## A square with walls in its outer cells. `middles` has the piece in the middle of each side.
func _painted(radius: int, middles: Array) -> RoomVolume:
	var room := _bare()
	for side in 4:
		var out := Vector3i(Kit.Plan.STEPS[side])
		var next := Vector3i(Kit.Plan.STEPS[(side + 1) % 4])
		for along in range(-radius, radius + 1):
			for depth in radius + 1:
				kit.paint(kit.layer(room, "Floor"), out * depth + next * along, "floor")
			var piece: String = "wall" if along else middles[side]
			if "corner" in kit.pieces and absi(along) == radius:
				piece = "corner" if along < 0 else ""
			if piece:
				kit.paint(
					kit.layer(room, "Walls%d" % side), out * radius + next * along, piece, side
				)
		if middles[side] == "arch":
			kit.add_marker(room, side, kit.point(out * radius), 0, 0)
	return room
