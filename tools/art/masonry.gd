extends RefCounted
## The pieces that rooms are built of. Each method sculpts the library item of its name, with the
## origin in the middle of the cell's floor.

const Sculpt := preload("sculpt.gd")

const TRIM := Color(0.6, 0.57, 0.53)
const COPING := Color(0.9, 0.85, 0.76)
const GOLD := Color(0.9, 0.68, 0.25)
## The inner face of a wall.
const FACE := -1.2
const ARCH_SPRING := 2.1
const ARCH_STONES := 9


static func floor_stone(s: Sculpt) -> void:
	s.use("flagstone")
	# Rounding leaves hairline cracks between pieces. The lower face hides what is below.
	for y: float in [0.0, -0.05]:
		s.face(
			[
				Vector3(-1.5, y, 1.5),
				Vector3(1.5, y, 1.5),
				Vector3(1.5, y, -1.5),
				Vector3(-1.5, y, -1.5)
			]
		)
	s.collide(Vector3(-1.5, -0.2, -1.5), Vector3(1.5, 0, 1.5))


static func floor_carpet(s: Sculpt) -> void:
	floor_stone(s)
	s.paint(Color(0.48, 0.1, 0.11))
	s.box(Vector3(-0.8, 0, -1.5), Vector3(0.8, 0.02, 1.5))
	s.paint(GOLD.darkened(0.25))
	for x: float in [-0.68, 0.68]:
		s.cube(Vector3(x, 0.015, 0), Vector3(0.06, 0.02, 3))
	for z: float in [-0.75, 0.75]:
		s.ring(Vector3(0, 0.026, z), 0.36, 0.06, 4)


static func stairs(s: Sculpt) -> void:
	for step in 10:
		var front := 1.5 - 0.3 * step
		var top := 0.2 * step + 0.2
		s.use("brick")
		s.box(Vector3(-1.49, 0, front - 0.3), Vector3(1.49, top - 0.2, front))
		s.paint(TRIM.darkened(0.12 + 0.06 * (step % 2)))
		s.box(Vector3(-1.49, top - 0.2, front - 0.3), Vector3(1.49, top, front), 0.45)
	var ramp := PackedVector3Array()
	for x: float in [-1.5, 1.5]:
		ramp.append_array([Vector3(x, 0, 1.5), Vector3(x, 0, -1.5), Vector3(x, 2, -1.5)])
	s.collide_hull(ramp)


static func wall(s: Sculpt) -> void:
	_bricks(s, -1.5, 1.5, 4.0)
	_plinth(s, -1.5, 1.5)
	_cornice(s, 4.0)


static func wall_upper(s: Sculpt) -> void:
	_bricks(s, -1.5, 1.5, 2.0)
	_cornice(s, 2.0)


## Closes the step between a ceiling and one that is a cell lower.
static func wall_hanging(s: Sculpt) -> void:
	wall_upper(s)
	s.paint(TRIM.darkened(0.15))
	s.box(Vector3(-1.49, -0.34, -1.499), Vector3(1.49, 0, FACE + 0.04), 0.7)


static func wall_sealed(s: Sculpt) -> void:
	wall(s)
	_arch_stones(s)


static func block(s: Sculpt) -> void:
	s.use("brick")
	s.box(Vector3(-1.5, 0, -1.5), Vector3(1.5, 1.98, 1.5), 0.6)
	s.collide(Vector3(-1.5, 0, -1.5), Vector3(1.5, 2, 1.5))


static func door_arch(s: Sculpt) -> void:
	_bricks(s, -1.5, -1.0, 4.0)
	_bricks(s, 1.0, 1.5, 4.0)
	s.use("brick")
	for stone in ARCH_STONES:
		var right := _arch_point(stone, 1.0, FACE)
		var left := _arch_point(stone + 1, 1.0, FACE)
		var corners: Array[Vector3] = [
			left, right, Vector3(right.x, 3.9, FACE), Vector3(left.x, 3.9, FACE)
		]
		s.face(corners)
		corners.reverse()
		for index in 4:
			corners[index].z = -1.5
		s.face(corners)
	_arch_stones(s)
	_cornice(s, 4.0)
	s.collide(Vector3(-1, 2.9, -1.5), Vector3(1, 4, FACE))


static func pillar(s: Sculpt) -> void:
	_column(s, 4.0)


static func pillar_tall(s: Sculpt) -> void:
	_column(s, 6.0)


static func pillar_corner(s: Sculpt) -> void:
	_quoins(s, 4.0)
	s.paint(TRIM.darkened(0.2))
	s.box(Vector3(-1.49, 0, -1.49), Vector3(-0.94, 0.5, -0.94), 0.6)


static func pillar_corner_upper(s: Sculpt) -> void:
	_quoins(s, 2.0)


## Faces down only, so that a level can be looked into from above.
static func decor_ceiling(s: Sculpt) -> void:
	var rim: Array[Vector3] = [
		Vector3(-1.5, 1.72, -1.5),
		Vector3(1.5, 1.72, -1.5),
		Vector3(1.5, 1.72, 1.5),
		Vector3(-1.5, 1.72, 1.5)
	]
	var inner: Array[Vector3] = []
	var panel: Array[Vector3] = []
	for corner in rim:
		inner.append(corner * Vector3(0.88, 1, 0.88))
		panel.append(corner * Vector3(0.5, 1.1, 0.5))
	for side in 4:
		var next := (side + 1) % 4
		s.paint(TRIM.darkened(0.35))
		s.face([rim[side], rim[next], inner[next], inner[side]])
		s.use("flagstone", Color(0.75, 0.72, 0.7))
		s.face([inner[side], inner[next], panel[next], panel[side]], [0.55, 0.55, 1.0, 1.0])
	s.face(panel)


## Decor rather than a wall, so that archers can see over it.
static func decor_railing(s: Sculpt) -> void:
	s.paint(TRIM)
	s.box(Vector3(-1.5, -0.12, -1.54), Vector3(1.5, 0.1, -1.26))
	s.box(Vector3(-1.5, 0.78, -1.5), Vector3(1.5, 0.9, -1.28))
	for post in 6:
		var foot := Vector3(-1.25 + 0.5 * post, 0.1, -1.39)
		s.lathe(foot, [0.05, 0.0, 0.1, 0.2, 0.045, 0.5, 0.07, 0.68], 6)
	s.collide(Vector3(-1.5, 0, -1.5), Vector3(1.5, 0.9, -1.28))


static func _bricks(s: Sculpt, left: float, right: float, height: float) -> void:
	s.use("brick")
	s.box(Vector3(left, 0, -1.5), Vector3(right, 1.3, FACE), 0.6 if height > 2.0 else 1.0)
	s.box(Vector3(left, 1.3, -1.5), Vector3(right, height - 0.1, FACE))
	s.collide(Vector3(left, 0, -1.5), Vector3(right, height, FACE))


static func _plinth(s: Sculpt, left: float, right: float) -> void:
	s.paint(TRIM.darkened(0.25))
	s.box(Vector3(left + 0.01, 0, -1.4), Vector3(right - 0.01, 0.33, FACE + 0.06), 0.6)


static func _cornice(s: Sculpt, height: float) -> void:
	s.paint(TRIM.darkened(0.15))
	s.box(Vector3(-1.49, height - 0.5, -1.4), Vector3(1.49, height - 0.32, FACE + 0.08), 0.7)
	# Untextured, because the tops of two walls overlap in a corner.
	s.use("flat", COPING)
	s.box(Vector3(-1.5, height - 0.1, -1.5), Vector3(1.5, height - 0.01, FACE))


static func _arch_point(joint: float, radius: float, z: float) -> Vector3:
	var angle := PI * joint / ARCH_STONES
	return Vector3(cos(angle) * radius, ARCH_SPRING + sin(angle) * radius, z)


static func _arch_stones(s: Sculpt) -> void:
	for stone in ARCH_STONES:
		s.paint(TRIM.lightened(0.1 * (stone % 2)))
		var outer := 1.42 if stone == ARCH_STONES / 2 else 1.28
		var front: Array[Vector3] = [
			_arch_point(stone + 0.03, 0.97, FACE + 0.1),
			_arch_point(stone + 0.03, outer, FACE + 0.1),
			_arch_point(stone + 0.97, outer, FACE + 0.1),
			_arch_point(stone + 0.97, 0.97, FACE + 0.1),
		]
		s.face(front)
		for edge in 4:
			var from := front[edge]
			var to := front[(edge + 1) % 4]
			s.face([to, from, Vector3(from.x, from.y, -1.499), Vector3(to.x, to.y, -1.499)])
	for side: float in [-1.0, 1.0]:
		for course in 5:
			var width := 0.36 if course % 2 == 0 else 0.28
			s.paint(TRIM.lightened(0.1 * (course % 2)).darkened(0.2 - 0.05 * course))
			var centre := Vector3(side * (0.97 + width / 2.0), 0.21 + 0.42 * course, -1.299)
			s.cube(centre, Vector3(width, 0.4, 0.4))


## Stands on the corner between four cells, which leaves their middles free for spawns.
static func _column(s: Sculpt, height: float) -> void:
	var foot := Vector3(-1.5, 0, -1.5)
	var top := height - 0.28
	s.paint(TRIM.darkened(0.15))
	s.box(foot + Vector3(-0.42, 0, -0.42), foot + Vector3(0.42, 0.3, 0.42), 0.6)
	s.cube(foot + Vector3.UP * (top - 0.05), Vector3(0.95, 0.3, 0.95))
	s.paint(TRIM)
	s.lathe(foot, [0.42, 0.3, 0.42, 0.4, 0.31, 0.52], 10)
	s.lathe(foot, [0.3, top - 0.7, 0.36, top - 0.64, 0.3, top - 0.56, 0.48, top - 0.2], 10)
	s.use("brick", Color(1, 1, 1))
	s.lathe(foot, [0.31, 0.52, 0.3, top - 0.7], 10)
	s.collide(foot + Vector3(-0.35, 0, -0.35), foot + Vector3(0.35, height, 0.35))


static func _quoins(s: Sculpt, height: float) -> void:
	for course in int(height * 2.0):
		s.paint(TRIM.darkened(0.05 + 0.1 * (course % 2)))
		var low := Vector3(-1.495, 0.5 * course, -1.495)
		s.box(low, Vector3(-1.0, 0.5 * course + 0.5, -1.0), 0.8)
	s.collide(Vector3(-1.5, 0, -1.5), Vector3(-1.0, height, -1.0))
