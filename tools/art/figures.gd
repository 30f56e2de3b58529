extends RefCounted
## What is spawned. Each public method sculpts the mesh of its name, standing on the origin and
## facing -Z.

const Sculpt := preload("sculpt.gd")
const Props := preload("props.gd")

const STEEL := Color(0.72, 0.75, 0.8)
## From the middle of a doorway's cell back to its arch.
const ARCH := 1.35


static func enemy(s: Sculpt) -> void:
	_revenant(s, Color(0.55, 0.12, 0.12), Color(1.0, 0.5, 0.15))
	s.paint(STEEL.darkened(0.3))
	s.lathe(Vector3(0, 1.68, 0), [0.19, 0.0, 0.16, 0.1, 0.04, 0.2, 0.0, 0.34])
	s.place(Vector3(0.36, 1.0, -0.36), Vector3(-25, 0, -12))
	sword(s)
	s.place(Vector3(-0.32, 1.0, -0.4), Vector3(-90, 20, 0))
	s.paint(Props.WOOD)
	s.lathe(Vector3.ZERO, [0.0, 0.0, 0.32, 0.0, 0.32, 0.03, 0.0, 0.07], 10)
	s.paint(STEEL.darkened(0.3))
	s.lathe(Vector3.ZERO, [0.33, 0.0, 0.33, 0.05, 0.28, 0.05], 10)
	s.ball(Vector3(0, 0.05, 0), 0.08)


static func archer(s: Sculpt) -> void:
	_revenant(s, Color(0.2, 0.42, 0.22), Color(0.6, 1.0, 0.3))
	_hood(s, Color(0.15, 0.32, 0.17))
	s.paint(Props.WOOD.lightened(0.2))
	var last := Vector3(-0.34, 0.4, -0.2)
	for joint in range(1, 7):
		var next := Vector3(-0.34, 0.4 + 0.22 * joint, -0.2 - 0.24 * sin(PI * joint / 6.0))
		s.rod(last, next, 0.028)
		last = next
	s.paint(Props.BONE)
	s.rod(Vector3(-0.34, 0.4, -0.2), last, 0.007)
	s.rod(Vector3(0.34, 1.02, -0.3), Vector3(-0.4, 1.08, -0.6), 0.012)


static func sentry(s: Sculpt) -> void:
	_revenant(s, Color(0.2, 0.28, 0.58), Color(0.4, 0.85, 1.0))
	_hood(s, Color(0.14, 0.2, 0.45))
	s.paint(Props.WOOD)
	s.rod(Vector3(0.35, 0.1, -0.36), Vector3(0.35, 2.0, -0.36), 0.025)
	s.paint(STEEL)
	s.lathe(Vector3(0.35, 2.0, -0.36), [0.02, 0.0, 0.07, 0.1, 0.0, 0.42], 4)
	s.paint(Props.IRON)
	s.lathe(Vector3(-0.35, 0.86, -0.36), [0.12, 0.0, 0.0, 0.14], 6)
	s.use("flame", Color(0.5, 0.9, 1.0))
	s.lathe(Vector3(-0.35, 0.66, -0.36), [0.0, 0.0, 0.07, 0.0, 0.1, 0.2], 6)


static func charger(s: Sculpt) -> void:
	_revenant(s, Color(0.72, 0.42, 0.1), Color(1.0, 0.9, 0.3), Vector3(0.9, 0.92, 0.9))
	s.paint(Props.BONE)
	for side: float in [-1.0, 1.0]:
		var bend := Vector3(0.27 * side, 1.82, -0.05)
		s.rod(Vector3(0.1 * side, 1.72, 0), bend, 0.05, 0.04)
		s.rod(bend, bend + Vector3(0, 0.16, -0.2), 0.04, 0.0)
	for side: float in [-1.0, 1.0]:
		s.place(Vector3(0.32 * side, 0.92, -0.32), Vector3(-70, 0, 0), Vector3.ONE * 0.65)
		sword(s)


static func knight(s: Sculpt) -> void:
	_revenant(s, Color(0.42, 0.45, 0.52), Color(0.5, 0.7, 1.0), Vector3(1.25, 1.1, 1.2))
	s.paint(STEEL)
	s.lathe(Vector3(0, 1.66, -0.02), [0.2, 0.0, 0.2, 0.14, 0.1, 0.24, 0.0, 0.26])
	s.paint(Color(0.7, 0.12, 0.12))
	s.cube(Vector3(0, 1.96, 0.04), Vector3(0.05, 0.16, 0.34))
	s.paint(STEEL.darkened(0.25))
	s.cube(Vector3(-0.22, 0.82, -0.43), Vector3(0.52, 1.15, 0.06))
	s.paint(Props.GOLD)
	s.cube(Vector3(-0.22, 0.82, -0.47), Vector3(0.08, 0.9, 0.02))
	s.cube(Vector3(-0.22, 1.0, -0.47), Vector3(0.38, 0.08, 0.02))
	s.place(Vector3(0.45, 1.1, -0.43), Vector3(-15, 0, -8), Vector3.ONE * 1.2)
	sword(s)


static func ogre(s: Sculpt) -> void:
	_shadow(s, 1.4)
	var skin := Color(0.42, 0.5, 0.28)
	s.paint(Props.WOOD.darkened(0.3))
	s.lathe(Vector3.ZERO, [0.0, 0.7, 0.72, 0.62, 0.66, 1.1], 9)
	s.paint(skin)
	s.lathe(Vector3.ZERO, [0.62, 1.05, 0.78, 1.45, 0.72, 2.05, 0.3, 2.35, 0.0, 2.38], 9)
	s.ball(Vector3(0, 2.42, -0.25), 0.33)
	for side: float in [-1.0, 1.0]:
		var shoulder := Vector3(0.76 * side, 2.0, 0)
		var elbow := Vector3(1.05 * side, 1.45, 0)
		var hand := Vector3(0.95 * side, 1.1, -0.45)
		s.paint(skin.darkened(0.15))
		s.rod(Vector3(0.36 * side, 0, -0.05), Vector3(0.32 * side, 0.8, 0), 0.27, 0.24, 7)
		s.ball(shoulder, 0.32, 7)
		s.rod(shoulder, elbow, 0.25, 0.2, 7)
		s.rod(elbow, hand, 0.2, 0.17, 7)
		s.ball(hand, 0.22, 6)
		s.paint(Props.BONE)
		s.rod(Vector3(0.14 * side, 2.26, -0.5), Vector3(0.18 * side, 2.44, -0.6), 0.04, 0.0)
		s.use("flame", Color(1.0, 0.75, 0.15))
		s.ball(Vector3(0.11 * side, 2.52, -0.53), 0.045, 5)
	s.paint(Props.WOOD)
	s.rod(Vector3(0.93, 0.9, -0.35), Vector3(1.05, 2.3, -0.95), 0.07, 0.24, 7)


static func spider(s: Sculpt) -> void:
	_shadow(s, 0.85)
	var shell := Color(0.26, 0.17, 0.3)
	s.paint(shell)
	s.ball(Vector3(0, 0.6, 0.3), 0.38)
	s.ball(Vector3(0, 0.46, -0.2), 0.24)
	for side: float in [-1.0, 1.0]:
		for leg in 4:
			var spread := Vector3(side, 0, -0.9 + 0.55 * leg).normalized()
			var knee := spread * 0.5 + Vector3(0, 0.88, -0.1)
			s.paint(shell.lightened(0.12))
			s.rod(Vector3(0, 0.45, -0.1), knee, 0.05, 0.04)
			s.rod(knee, spread * 0.85, 0.04, 0.01)
		s.paint(Props.BONE)
		s.rod(Vector3(0.08 * side, 0.4, -0.4), Vector3(0.04 * side, 0.2, -0.48), 0.035, 0.0)
		s.use("flame", Color(1.0, 0.2, 0.25))
		s.ball(Vector3(0.07 * side, 0.52, -0.41), 0.04, 5)
		s.ball(Vector3(0.15 * side, 0.57, -0.34), 0.028, 5)


static func boss(s: Sculpt) -> void:
	var size := Vector3(1.7, 1.5, 1.6)
	_revenant(s, Color(0.24, 0.12, 0.34), Color(1.0, 0.2, 0.15), size)
	s.paint(Props.GOLD)
	s.lathe(Vector3(0, 1.69, 0), [0.15, 0.0, 0.16, 0.07])
	for point in 6:
		var foot := Vector3(0.14, 1.74, 0).rotated(Vector3.UP, TAU * point / 6.0)
		s.rod(foot, foot * Vector3(1.25, 1.1, 1.25), 0.035, 0.0)
	s.paint(Props.BONE)
	for side: float in [-1.0, 1.0]:
		s.rod(Vector3(0.3 * side, 1.45, 0), Vector3(0.48 * side, 1.8, 0), 0.06, 0.0)
		s.rod(Vector3(0.36 * side, 1.4, 0), Vector3(0.62 * side, 1.58, 0), 0.05, 0.0)
	s.use("flame", Color(1.0, 0.25, 0.15))
	s.ball(Vector3(0, 1.2, -0.23), 0.06, 4)
	s.place(Vector3(0.6, 1.5, -0.58), Vector3(-20, 0, -14), Vector3(2.4, 1.6, 2.0))
	sword(s)


## Its grip is at the origin.
static func sword(s: Sculpt) -> void:
	s.paint(Props.WOOD.darkened(0.3))
	s.rod(Vector3(0, -0.12, 0), Vector3(0, 0.1, 0), 0.022)
	s.paint(Props.GOLD)
	s.ball(Vector3(0, -0.13, 0), 0.035, 6)
	s.cube(Vector3(0, 0.11, 0), Vector3(0.24, 0.035, 0.045))
	for flat: float in [-1.0, 1.0]:
		for edge: float in [-1.0, 1.0]:
			s.paint(STEEL.lightened(0.3 + 0.3 * edge))
			var corners: Array[Vector3] = [
				Vector3(0, 0.12, 0.014 * flat),
				Vector3(0.045 * edge, 0.12, 0),
				Vector3(0.036 * edge, 0.76, 0),
				Vector3(0, 0.9, 0),
			]
			if flat * edge < 0.0:
				corners.reverse()
			s.face(corners)


static func treasure(s: Sculpt) -> void:
	chest(s)
	chest_lid(s, Vector3(0, 0.45, 0.32))


static func hoard(s: Sculpt) -> void:
	treasure(s)
	s.place()
	gold_heaps(s)


static func gold_heaps(s: Sculpt) -> void:
	s.use("flame", Props.GOLD)
	for heap: Vector3 in [Vector3(-0.7, 0.34, -0.1), Vector3(0.7, 0.28, 0), Vector3(0.4, 0.16, -0.5)]:
		var height := heap.y
		s.lathe(heap.slide(Vector3.UP), [height * 1.1, 0.0, height * 0.5, height * 0.7, 0.0, height], 7)


static func chest(s: Sculpt) -> void:
	_shadow(s, 0.85)
	s.paint(Props.WOOD)
	s.box(Vector3(-0.5, 0, -0.32), Vector3(0.5, 0.45, 0.32), 0.6)
	s.paint(Props.GOLD)
	for x: float in [-0.36, 0.36]:
		s.cube(Vector3(x, 0.22, 0), Vector3(0.09, 0.44, 0.67))
	s.cube(Vector3(0, 0.36, -0.33), Vector3(0.14, 0.17, 0.04))
	s.use("flame", Props.GOLD)
	s.lathe(Vector3(0, 0.45, 0), [0.29, 0.0, 0.14, 0.09, 0.0, 0.12], 7)


static func chest_lid(s: Sculpt, hinge := Vector3.ZERO) -> void:
	s.place(hinge + Vector3(0, 0, -0.32))
	s.paint(Props.WOOD.lightened(0.08))
	_vault(s, -0.5, 0.5, 0.32)
	s.paint(Props.GOLD)
	_vault(s, -0.405, -0.315, 0.34)
	_vault(s, 0.315, 0.405, 0.34)


static func trap(s: Sculpt) -> void:
	trap_plate(s)
	trap_spikes(s)


static func great_spikes(s: Sculpt) -> void:
	trap_plate(s)
	s.place(Vector3.ZERO, Vector3.ZERO, Vector3(1, 2, 1))
	trap_spikes(s)


static func trap_plate(s: Sculpt) -> void:
	s.paint(Color(0.33, 0.22, 0.19))
	s.box(Vector3(-0.85, 0, -0.85), Vector3(0.85, 0.04, 0.85))
	s.paint(Color(0.04, 0.03, 0.03))
	for hole in 16:
		s.ring(Vector3(-0.6 + 0.4 * (hole % 4), 0.045, -0.6 + 0.4 * (hole / 4)), 0.1, 0.1, 6)


static func trap_spikes(s: Sculpt) -> void:
	s.paint(STEEL)
	for hole in 16:
		var foot := Vector3(-0.6 + 0.4 * (hole % 4), 0, -0.6 + 0.4 * (hole / 4))
		s.lathe(foot, [0.065, 0.0, 0.0, 0.55], 4)


static func key(s: Sculpt) -> void:
	s.use("flame", Color(1.0, 0.8, 0.25))
	s.place(Vector3(0, 1.45, 0), Vector3(90, 0, 0))
	s.lathe(Vector3.ZERO, [0.1, -0.03, 0.18, -0.03, 0.18, 0.03, 0.1, 0.03, 0.1, -0.03])
	s.place()
	s.rod(Vector3(0, 0.8, 0), Vector3(0, 1.3, 0), 0.035)
	for y: float in [0.85, 0.98]:
		s.cube(Vector3(0.1, y, 0), Vector3(0.16, 0.06, 0.05))
	s.use("halo", Color(0.6, 0.42, 0.1))
	s.ring(Vector3(0, 0.04, 0), 0.55, 0.07)


static func portcullis(s: Sculpt) -> void:
	s.paint(Props.IRON.lightened(0.1))
	for bar in 7:
		var x := -0.84 + 0.28 * bar
		s.rod(Vector3(x, 0, ARCH), Vector3(x, 3.1, ARCH), 0.04)
	for y: float in [0.45, 1.3, 2.15]:
		s.cube(Vector3(0, y, ARCH), Vector3(2.0, 0.1, 0.1))


static func lock(s: Sculpt) -> void:
	portcullis(s)
	s.use("flame", Color(0.85, 0.62, 0.18))
	s.cube(Vector3(0, 1.3, ARCH), Vector3(0.44, 0.5, 0.16))
	s.use("flame", Color(0.06, 0.04, 0.02))
	s.rod(Vector3(0, 1.37, ARCH - 0.09), Vector3(0, 1.37, ARCH + 0.09), 0.07, -1.0, 8)
	s.cube(Vector3(0, 1.24, ARCH), Vector3(0.06, 0.2, 0.18))


static func breakable_wall(s: Sculpt) -> void:
	var random := RandomNumberGenerator.new()
	random.seed = 3
	s.use("flame", Color(0.7, 0.36, 0.12))
	s.cube(Vector3(0, 1.55, ARCH), Vector3(2.0, 3.1, 0.04))
	for course in 8:
		for stone in 4:
			var x := -0.9 + 0.55 * stone + 0.16 * (course % 2)
			s.place(Vector3(x, 0.2 + 0.39 * course, ARCH), Vector3(0, 0, random.randf_range(-4, 4)))
			s.paint(Props.STONE.darkened(random.randf_range(0.1, 0.4)))
			s.cube(Vector3.ZERO, Vector3(0.53, 0.375, random.randf_range(0.14, 0.28)))


static func start(s: Sculpt) -> void:
	s.use("halo", Color(0.15, 0.45, 0.7))
	s.ring(Vector3(0, 0.04, 0), 1.1, 0.1)
	s.ring(Vector3(0, 0.04, 0), 0.8, 0.04)
	s.place(Vector3(0, 0.04, 0))
	s.ring(Vector3.ZERO, 0.55, 0.12, 3)


static func goal(s: Sculpt) -> void:
	var colour := Color(0.3, 1.0, 0.65)
	s.paint(Props.STONE)
	s.lathe(Vector3.ZERO, [1.2, 0.0, 1.1, 0.08, 0.0, 0.08], 12)
	s.use("flame", colour.lightened(0.5))
	s.lathe(Vector3(0, 1.1, 0), [0.0, 0.0, 0.26, 0.45], 5)
	s.use("flame", colour)
	s.lathe(Vector3(0, 1.1, 0), [0.26, 0.45, 0.0, 0.9], 5)
	s.ring(Vector3(0, 0.09, 0), 0.95, 0.08)
	s.use("halo", colour * 0.45)
	for side in 16:
		var from := Vector3(0.9, 0.08, 0).rotated(Vector3.UP, TAU * side / 16.0)
		var to := from.rotated(Vector3.UP, TAU / 16.0)
		s.face([from, to, to + Vector3.UP * 3.0, from + Vector3.UP * 3.0], [1.0, 1.0, 0.0, 0.0])


## A robed skeleton. It glides, so it looks right in motion with no animation.
static func _revenant(s: Sculpt, robe: Color, eyes: Color, size := Vector3.ONE) -> void:
	_shadow(s, 0.75 * size.x)
	s.place(Vector3.ZERO, Vector3.ZERO, size * Vector3(1, 1, 0.8))
	s.paint(robe.darkened(0.25))
	s.lathe(Vector3.ZERO, [0.0, 0.2, 0.42, 0.02, 0.3, 0.5, 0.21, 0.95], 9)
	s.paint(robe)
	s.lathe(Vector3.ZERO, [0.33, 0.6, 0.21, 0.98, 0.31, 1.36, 0.08, 1.5], 7)
	s.paint(Props.GOLD.darkened(0.3))
	s.lathe(Vector3.ZERO, [0.25, 0.92, 0.24, 1.01], 7)
	s.place(Vector3.ZERO, Vector3.ZERO, size)
	for side: float in [-1.0, 1.0]:
		var elbow := Vector3(0.39 * side, 1.05, -0.04)
		var hand := Vector3(0.35 * side, 1.0, -0.36)
		s.paint(STEEL.darkened(0.4))
		s.ball(Vector3(0.3 * side, 1.36, 0), 0.14, 6)
		s.paint(robe)
		s.rod(Vector3(0.31 * side, 1.35, 0), elbow, 0.08, 0.1)
		s.paint(Props.BONE)
		s.rod(elbow, hand, 0.03)
		s.ball(hand, 0.055, 5)
	s.place(Vector3(0, 1.62, -0.03) * size, Vector3.ZERO, size * 1.1)
	Props.skull(s, eyes)
	s.place(Vector3.ZERO, Vector3.ZERO, size)


## A soft blot on the floor, since the rooms' lights cast no shadows.
static func _shadow(s: Sculpt, radius: float) -> void:
	s.use("shadow")
	var middle := Vector3(0, 0.045, 0)
	for side in 12:
		var from := middle + Vector3.BACK.rotated(Vector3.UP, TAU * side / 12.0) * radius
		s.face([middle, from, from.rotated(Vector3.UP, TAU / 12.0)], [0.0, 1.0, 1.0])


static func _hood(s: Sculpt, colour: Color) -> void:
	s.paint(colour)
	s.lathe(Vector3(0, 1.42, 0.09), [0.24, 0.0, 0.2, 0.12, 0.22, 0.3, 0.12, 0.44, 0.0, 0.54], 7)


## Half a flattened cylinder along X.
static func _vault(s: Sculpt, left: float, right: float, radius: float) -> void:
	var near: Array[Vector3] = []
	var far: Array[Vector3] = []
	for joint in 6:
		var arc := Vector3(0, sin(PI * joint / 5.0) * 0.75, cos(PI * joint / 5.0)) * radius
		near.append(arc + Vector3.RIGHT * left)
		far.append(arc + Vector3.RIGHT * right)
	for joint in 6:
		s.face([near[joint], far[joint], far[(joint + 1) % 6], near[(joint + 1) % 6]])
	s.face(near)
	far.reverse()
	s.face(far)
