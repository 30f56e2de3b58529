extends CharacterBody3D
## The first-person player, who walks, jumps, swings a sword, and carries gold and keys.

signal hurt
signal died
## Emitted with a message that the player should read.
signal told(text: String)

const MAX_HEALTH := 10
const SPEED := 6.0
const CLIMB_SPEED := 3.5
const GRAVITY := 20.0
## This lifts the feet 1.15 m and carries them 4.1 m, which is within the SpaceBuilder's agent.
const JUMP_SPEED := 6.6
const REACH := 2.6
const SWING_SECONDS := 0.42
const TURN_SPEED := 2.6
const MOUSE_SPEED := 0.0025
const WORLD_LAYER := 1

var health := MAX_HEALTH
var gold := 0
## The item of each key that is held, by the key's mission node.
var keys: Dictionary[int, String] = {}

var _swing_left := 0.0
var _stride := 0.0

@onready var camera: Camera3D = $Camera
@onready var _hand: Node3D = $Camera/Hand


func _physics_process(delta: float) -> void:
	_swing_left -= delta
	rotate_y(Input.get_axis("turn_right", "turn_left") * TURN_SPEED * delta)
	var wish := Input.get_vector("step_left", "step_right", "step_forward", "step_back")
	var wanted := basis * Vector3(wish.x, 0, wish.y) * SPEED
	var fall := CLIMB_SPEED if _is_climbing(wanted) else velocity.y - GRAVITY * delta
	if is_on_floor() and Input.is_action_pressed("jump"):
		fall = JUMP_SPEED
	velocity = Vector3(velocity.x, 0, velocity.z).move_toward(wanted, 50.0 * delta)
	_stride += velocity.length() * delta
	velocity.y = fall
	move_and_slide()
	camera.v_offset = sin(_stride * 1.9) * 0.025
	if Input.is_action_pressed("attack"):
		swing()


func _unhandled_input(event: InputEvent) -> void:
	var motion := event as InputEventMouseMotion
	if motion and Input.mouse_mode == Input.MOUSE_MODE_CAPTURED:
		rotate_y(-motion.screen_relative.x * MOUSE_SPEED)
		var pitch := camera.rotation.x - motion.screen_relative.y * MOUSE_SPEED
		camera.rotation.x = clampf(pitch, -1.3, 1.3)


## Whether the player is at a ladder and walks toward it.
func _is_climbing(wanted: Vector3) -> bool:
	for ladder: Area3D in get_tree().get_nodes_in_group("ladders"):
		if ladder.overlaps_body(self) and wanted.dot(-ladder.global_basis.z) > SPEED / 2.0:
			return true
	return false


## Strikes everything that is in front of the player, near enough, and not behind a wall.
func swing() -> void:
	if _swing_left > 0.0:
		return
	_swing_left = SWING_SECONDS
	var tween := create_tween().set_trans(Tween.TRANS_SINE)
	tween.tween_property(_hand, "rotation", Vector3(-0.9, 1.0, 0.5), SWING_SECONDS * 0.3)
	tween.tween_property(_hand, "rotation", Vector3.ZERO, SWING_SECONDS * 0.65)
	for target: Node3D in get_tree().get_nodes_in_group("strikable"):
		var centre: Vector3 = target.call("centre")
		var offset := centre - centre_of_body()
		var is_ahead := Vector3(offset.x, 0, offset.z).normalized().dot(-basis.z) > 0.4
		if offset.length() < REACH and is_ahead and is_seen_from(centre, target):
			target.call("strike", self)


func centre_of_body() -> Vector3:
	return global_position + Vector3.UP * 1.2


## Whether no wall stands between the player and a point. `watcher` does not count as a wall.
func is_seen_from(point: Vector3, watcher: Node = null) -> bool:
	var ray := PhysicsRayQueryParameters3D.create(centre_of_body(), point, WORLD_LAYER)
	var hit := get_world_3d().direct_space_state.intersect_ray(ray)
	return hit.is_empty() or hit.collider == watcher


func take_damage(amount: int) -> void:
	if health == 0:
		return
	health = maxi(health - amount, 0)
	hurt.emit()
	if health == 0:
		died.emit()


func heal(amount: int) -> void:
	health = mini(health + amount, MAX_HEALTH)
