extends RefCounted
## Decor. Each `decor_` method sculpts the library item of its name. Solid props keep to the wall
## on the cell's -Z side, so the middle of the cell stays free.

const Sculpt := preload("sculpt.gd")

const WOOD := Color(0.45, 0.29, 0.16)
const IRON := Color(0.22, 0.22, 0.25)
const BONE := Color(0.9, 0.85, 0.72)
const STONE := Color(0.6, 0.58, 0.56)
const GOLD := Color(1.0, 0.76, 0.25)
const FIRE := Color(1.0, 0.56, 0.2)


static func decor_torch(s: Sculpt) -> void:
	s.paint(IRON)
	s.cube(Vector3(0, 1.85, -1.18), Vector3(0.14, 0.36, 0.05))
	s.rod(Vector3(0, 1.9, -1.2), Vector3(0, 2.0, -1.0), 0.025)
	s.lathe(Vector3(0, 2.12, -0.96), [0.04, 0.0, 0.11, 0.14, 0.0, 0.14], 6)
	s.paint(WOOD)
	s.rod(Vector3(0, 1.68, -1.1), Vector3(0, 2.16, -0.96), 0.025, 0.04)
	flame(s, Vector3(0, 2.24, -0.96), 0.42)
	_light_wall(s, FIRE, 0.6)
	_light_floor(s, FIRE * 0.7)


static func decor_banner(s: Sculpt) -> void:
	s.paint(IRON)
	s.rod(Vector3(-0.7, 3.3, -1.12), Vector3(0.7, 3.3, -1.12), 0.03)
	s.paint(Color(0.58, 0.1, 0.12))
	for fold in 6:
		var corners: Array[Vector3] = []
		for edge: int in [fold, fold + 1]:
			var hem := 1.0 + 0.14 * absi(edge - 3)
			corners.append(Vector3(-0.54 + 0.18 * edge, hem, -1.16 + 0.04 * (edge % 2)))
		corners.append(Vector3(corners[1].x, 3.3, corners[1].z))
		corners.append(Vector3(corners[0].x, 3.3, corners[0].z))
		s.face(corners, [0.7, 0.7, 1.0, 1.0])
	s.paint(GOLD)
	s.cube(Vector3(0, 3.05, -1.12), Vector3(1.08, 0.06, 0.02))
	s.place(Vector3(0, 2.4, -1.11), Vector3(90, 0, 0))
	s.ring(Vector3.ZERO, 0.26, 0.06, 10)
	s.place()
	s.cube(Vector3(0, 1.9, -1.11), Vector3(0.06, 0.56, 0.01))
	for y: float in [1.66, 1.8]:
		s.cube(Vector3(0.09, y, -1.11), Vector3(0.14, 0.06, 0.01))


static func decor_barrels(s: Sculpt) -> void:
	for foot: Vector3 in [Vector3(-0.6, 0, -0.86), Vector3(0.06, 0, -0.88)]:
		s.paint(WOOD.darkened(0.1 + foot.x * 0.2))
		s.lathe(foot, [0.25, 0.0, 0.32, 0.3, 0.32, 0.6, 0.25, 0.9, 0.22, 0.87, 0.0, 0.87], 10)
		s.paint(IRON)
		s.lathe(foot, [0.3, 0.17, 0.32, 0.24], 10)
		s.lathe(foot, [0.32, 0.66, 0.3, 0.73], 10)
	s.paint(Color(0.62, 0.4, 0.27))
	s.lathe(Vector3(0.65, 0, -0.9), [0.1, 0.0, 0.22, 0.28, 0.08, 0.48, 0.12, 0.56, 0.0, 0.5])
	s.collide(Vector3(-0.9, 0, -1.2), Vector3(0.85, 0.9, -0.6))


static func decor_crates(s: Sculpt) -> void:
	for crate: Vector4 in [
		Vector4(-0.4, 0, 4, 1), Vector4(0.3, 0, -6, 1), Vector4(-0.1, 0.6, 14, 0.8)
	]:
		s.place(Vector3(crate.x, crate.y, -0.88), Vector3(0, crate.z, 0), Vector3.ONE * crate.w)
		s.paint(WOOD.lightened(0.12))
		s.box(Vector3(-0.27, 0, -0.27), Vector3(0.27, 0.58, 0.27), 0.6)
		s.paint(WOOD.darkened(0.2))
		for side: float in [-0.26, 0.26]:
			s.cube(Vector3(0, 0.3 + side, 0), Vector3(0.59, 0.07, 0.59))
			s.cube(Vector3(side, 0.3, 0.26), Vector3(0.08, 0.6, 0.08))
			s.cube(Vector3(side, 0.3, -0.26), Vector3(0.08, 0.6, 0.08))
	s.collide(Vector3(-0.7, 0, -1.2), Vector3(0.6, 1.1, -0.6))


static func decor_shelves(s: Sculpt) -> void:
	var random := _random()
	s.paint(WOOD.darkened(0.5))
	s.box(Vector3(-0.9, 0, -1.2), Vector3(0.9, 2.4, -1.12))
	s.paint(WOOD)
	for x: float in [-0.92, 0.92]:
		s.cube(Vector3(x, 1.22, -1.0), Vector3(0.08, 2.44, 0.42))
	for shelf in 5:
		var y := 0.2 + 0.55 * shelf
		s.paint(WOOD)
		s.cube(Vector3(0, y, -1.0), Vector3(1.8, 0.06, 0.4))
		for book in 13 if shelf < 4 else 0:
			if random.randf() < 0.8:
				s.paint(Color.from_hsv([0.0, 0.08, 0.35, 0.6][random.randi() % 4], 0.6, 0.5))
				var low := Vector3(-0.85 + 0.13 * book, y, -1.1)
				s.box(low, low + Vector3(0.11, random.randf_range(0.28, 0.44), 0.24))
	s.collide(Vector3(-0.95, 0, -1.2), Vector3(0.95, 2.4, -0.8))


static func decor_tomb(s: Sculpt) -> void:
	s.paint(STONE.darkened(0.15))
	s.box(Vector3(-0.9, 0, -1.2), Vector3(0.9, 0.7, -0.66), 0.5)
	s.paint(STONE)
	s.box(Vector3(-0.96, 0.7, -1.2), Vector3(0.96, 0.84, -0.6))
	for x: float in [-0.8, -0.27, 0.27, 0.8]:
		s.cube(Vector3(x, 0.35, -0.66), Vector3(0.12, 0.7, 0.08))
	s.place(Vector3(-0.4, 0.97, -0.9), Vector3(0, 160, 0))
	skull(s, Color.BLACK)
	s.place()
	_candles(s, Vector3(0.4, 0.84, -0.92))
	_light_wall(s, FIRE * 0.75, 0.35)
	s.collide(Vector3(-0.95, 0, -1.2), Vector3(0.95, 0.85, -0.6))


static func decor_statue(s: Sculpt) -> void:
	s.paint(STONE.darkened(0.2))
	s.box(Vector3(-0.45, 0, -1.2), Vector3(0.45, 0.6, -0.6), 0.5)
	s.place(Vector3(0, 0.6, -0.92), Vector3.ZERO, Vector3(1.1, 1.15, 0.75))
	s.paint(STONE.lightened(0.2))
	s.lathe(Vector3.ZERO, [0.36, 0.0, 0.24, 0.9, 0.34, 1.35, 0.1, 1.5, 0.2, 1.65, 0.0, 1.95])
	for side: float in [-1.0, 1.0]:
		s.rod(Vector3(0.32 * side, 1.3, 0), Vector3(0, 1.0, 0.36), 0.1, 0.06)
	s.rod(Vector3(0, 1.15, 0.38), Vector3(0, 0, 0.4), 0.05, 0.02, 4)
	s.cube(Vector3(0, 0.9, 0.38), Vector3(0.36, 0.05, 0.06))
	s.paint(Color(0.08, 0.08, 0.1))
	s.ball(Vector3(0, 1.64, 0.1), 0.12)
	s.place()
	_candles(s, Vector3(-0.72, 0, -0.9))
	_candles(s, Vector3(0.72, 0, -0.9))
	_light_wall(s, FIRE * 0.7, 0.25)
	_light_floor(s, FIRE * 0.7)
	s.collide(Vector3(-0.45, 0, -1.2), Vector3(0.45, 2.6, -0.6))


static func decor_crystals(s: Sculpt) -> void:
	var random := _random()
	var colour := Color(0.25, 0.8, 1.0)
	for shard in 11:
		var foot := Vector3(random.randf_range(-0.6, 0.6), 0, random.randf_range(-1.1, -0.9))
		var size := random.randf_range(0.5, 1.3) * (1.0 - absf(foot.x))
		s.place(foot, Vector3(random.randf_range(-5, 20), 0, -foot.x * 55), Vector3.ONE * size)
		s.use("flame", colour.darkened(random.randf() * 0.5))
		s.lathe(Vector3.ZERO, [0.07, 0.0, 0.12, 0.8], 5)
		s.use("flame", colour.lightened(0.5))
		s.lathe(Vector3.ZERO, [0.12, 0.8, 0.0, 1.1], 5)
	s.place()
	_light_wall(s, colour * 0.8, 0.25)
	_light_floor(s, colour * 0.8)


static func decor_bones(s: Sculpt) -> void:
	var random := _random()
	s.place(Vector3(0.5, 0.13, -0.7), Vector3(15, 140, 10))
	skull(s, Color.BLACK)
	for bone in 7:
		var at := Vector3(random.randf_range(-0.6, 0.6), 0.03, random.randf_range(-0.9, -0.3))
		s.place(at, Vector3(0, random.randf() * 180, 90))
		s.paint(BONE.darkened(0.15))
		s.lathe(
			Vector3.ZERO,
			[0.0, -0.24, 0.045, -0.2, 0.02, -0.14, 0.02, 0.14, 0.045, 0.2, 0.0, 0.24],
			5
		)


static func decor_rubble(s: Sculpt) -> void:
	var random := _random()
	for stone in 12:
		var at := Vector3(random.randf_range(-0.9, 0.9), 0.04, random.randf_range(-1.1, -0.5))
		s.place(at, Vector3(random.randf() * 30, random.randf() * 180, random.randf() * 20))
		s.paint(STONE.darkened(random.randf_range(0.1, 0.45)))
		s.cube(Vector3.ZERO, Vector3(0.42, 0.2, 0.26) * random.randf_range(0.3, 1.0))


static func decor_runes(s: Sculpt) -> void:
	s.use("halo", Color(0.5, 0.32, 0.12))
	var centre := Vector3(0, 0.035, 0)
	s.ring(centre, 1.4, 0.05)
	s.ring(centre, 1.08, 0.03)
	for mark in 12:
		s.place(centre, Vector3(0, mark * 30, 0))
		s.ring(Vector3(0, 0, 1.22), 0.1, 0.035, 3 + mark % 3)
		if mark < 2:
			s.place(centre, Vector3(0, mark * 60, 0))
			s.ring(Vector3.ZERO, 1.05, 0.06, 3)


## Hangs from the ceiling of its cell, around the room's light.
static func decor_chandelier(s: Sculpt) -> void:
	var centre := Vector3(0, 0.9, 0)
	s.paint(IRON)
	s.lathe(centre, [0.72, 0.0, 0.8, 0.0, 0.8, 0.08, 0.72, 0.08, 0.72, 0.0], 12)
	for arm in 6:
		var at := centre + Vector3(0.76, 0.08, 0).rotated(Vector3.UP, TAU * arm / 6.0)
		s.paint(IRON)
		if arm % 2 == 0:
			s.rod(at, Vector3(0, 1.9, 0), 0.015, -1.0, 3)
		_candle(s, at, 0.18)


static func flame(s: Sculpt, foot: Vector3, height: float) -> void:
	s.use("flame", Color(1.0, 0.7, 0.4))
	s.lathe(foot, [0.0, 0.0, 0.15 * height, 0.2 * height, 0.0, 0.7 * height], 5)
	s.use("halo", Color(0.5, 0.17, 0.02))
	s.lathe(foot, [0.1 * height, 0.0, 0.24 * height, 0.22 * height, 0.0, 1.1 * height], 6)
	for tongue in 3 if height > 0.2 else 0:
		var out := Vector3(0.1, 0, 0).rotated(Vector3.UP, 2.1 * tongue) * height
		s.rod(foot + out, foot + out * 2.2 + Vector3.UP * height * (0.6 + 0.1 * tongue), 0.06, 0.0)


## A skull about the origin that looks along -Z.
static func skull(s: Sculpt, eyes: Color) -> void:
	s.paint(BONE)
	s.ball(Vector3(0, 0.02, 0), 0.14)
	s.cube(Vector3(0, -0.1, -0.06), Vector3(0.13, 0.1, 0.12))
	s.paint(Color(0.05, 0.04, 0.04))
	s.cube(Vector3(0, -0.04, -0.125), Vector3(0.025, 0.035, 0.02))
	for x: float in [-0.04, -0.013, 0.013, 0.04]:
		s.cube(Vector3(x, -0.11, -0.12), Vector3(0.007, 0.05, 0.005))
	for x: float in [-0.052, 0.052]:
		s.paint(Color(0.05, 0.04, 0.04))
		s.ball(Vector3(x, 0.02, -0.098), 0.043, 6)
		if eyes != Color.BLACK:
			s.use("flame", eyes)
			s.ball(Vector3(x, 0.02, -0.125), 0.024, 5)


static func _candle(s: Sculpt, foot: Vector3, height: float) -> void:
	s.use("flame", Color(0.8, 0.64, 0.42))
	s.lathe(foot, [0.035, 0.0, 0.03, height, 0.0, height], 5)
	flame(s, foot + Vector3.UP * height, 0.14)


static func _candles(s: Sculpt, foot: Vector3) -> void:
	for index in 3:
		_candle(s, foot + Vector3(0.11, 0, 0).rotated(Vector3.UP, index * 2.1), 0.14 + 0.08 * index)


static func _light_wall(s: Sculpt, colour: Color, height: float) -> void:
	s.use("brick_glow", colour)
	s.glow(Vector3(-1.5, 0, -1.185), Vector3(3, 0, 0), Vector3(0, 3.9, 0), Vector2(0.5, height))


static func _light_floor(s: Sculpt, colour: Color) -> void:
	s.use("flagstone_glow", colour)
	s.glow(Vector3(-1.5, 0.015, 1.5), Vector3(3, 0, 0), Vector3(0, 0, -3), Vector2(0.5, 0.75))


static func _random() -> RandomNumberGenerator:
	var random := RandomNumberGenerator.new()
	random.seed = 5
	return random
