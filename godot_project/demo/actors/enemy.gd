extends CharacterBody3D
## The script of every enemy. The scene of each kind of enemy sets these properties differently.

signal defeated

const Player := preload("player.gd")
const BOLT := preload("bolt.tscn")
const FLASH := preload("flash.tres")
const WIND_UP := 0.45
const ASLEEP_BEYOND := 24.0

@export var max_health := 3
@export var damage := 1
@export var speed := 3.2
## How near the player must be to be noticed.
@export var sight := 7.0
## How far from its post it follows the player. Its post is the place where it was spawned.
@export var leash := 9.0
@export var reach := 1.9
## How many bolts it shoots at a player who is out of reach.
@export var bolts := 0
@export var rest_seconds := 1.1

## The RoomEvolver sets this before `_ready`.
var spawn: RoomSpawn
var player: Player
var health := 0

var _is_alert := false
var _waypoint := 0
var _rest_left := 0.0
var _wind_up_left := 0.0
var _push := Vector3.ZERO
var _path := PackedVector3Array()
var _path_age := INF

@onready var _look: MeshInstance3D = $Look


func _ready() -> void:
	health = max_health


func _physics_process(delta: float) -> void:
	if not player or health == 0:
		return
	var distance := player.global_position.distance_to(global_position)
	if distance > ASLEEP_BEYOND:
		return
	_rest_left -= delta
	_path_age += delta
	var range_now := sight * (2.0 if _is_alert else 1.0)
	var sees := distance < range_now and player.is_seen_from(centre())
	var is_near_post := player.global_position.distance_to(spawn.transform.origin) < leash
	_is_alert = sees or (_is_alert and is_near_post)

	var step := Vector3.ZERO
	if _wind_up_left > 0.0:
		_wind_up_left -= delta
		if _wind_up_left <= 0.0:
			_attack(distance, sees)
	elif not _is_alert:
		step = _keep_watch(delta)
	elif sees and _rest_left <= 0.0 and (distance < reach or bolts > 0):
		_wind_up()
	elif distance > reach * 0.8 and is_near_post:
		step = _way_to(player.global_position) * speed
	if _is_alert:
		_face(player.global_position - global_position, delta)

	_push = _push.move_toward(Vector3.ZERO, 25.0 * delta)
	velocity = step + _push + Vector3.UP * (velocity.y - Player.GRAVITY * delta)
	if step or _push or not is_on_floor():
		move_and_slide()
	else:
		velocity = Vector3.ZERO


## Stores its health and place in its spawn. The place is in the room's space, because an update of
## the game may move the room.
func store_state(room: GeneratedRoom) -> void:
	var place := room.transform.affine_inverse() * global_transform
	spawn.state = {"health": health, "place": place, "post": _post_in(room)}


func restore_state(room: GeneratedRoom) -> void:
	health = spawn.state.get("health", max_health)
	if spawn.state.has("post") and _post_in(room).is_equal_approx(spawn.state.post):
		global_transform = room.transform * spawn.state.place


func centre() -> Vector3:
	return global_position + Vector3.UP * 1.2


func strike(by: Player) -> void:
	health -= 1
	_is_alert = true
	_push = (
		(global_position - by.global_position).slide(Vector3.UP).normalized() * 18.0 / max_health
	)
	_look.material_overlay = FLASH
	create_tween().tween_callback(_look.set_material_overlay.bind(null)).set_delay(0.1)
	if health == 0:
		spawn.consumed = true
		remove_from_group("strikable")
		collision_layer = 0
		var tween := create_tween()
		tween.tween_property(_look, "scale", Vector3(1.3, 0.02, 1.3), 0.3)
		tween.tween_callback(queue_free)
		defeated.emit()


func _post_in(room: GeneratedRoom) -> Vector3:
	return room.transform.affine_inverse() * spawn.transform.origin


## Walks along its waypoints if it has any, and otherwise goes back to its post.
func _keep_watch(delta: float) -> Vector3:
	var waypoints := spawn.waypoints
	var target := waypoints[_waypoint] if waypoints else spawn.transform.origin
	if (target - global_position).slide(Vector3.UP).length() > 0.4:
		var way := _way_to(target)
		_face(way, delta)
		return way * speed * 0.5
	if waypoints:
		_waypoint = (_waypoint + 1) % waypoints.size()
		_path_age = INF
	else:
		_face(-spawn.transform.basis.z, delta)
	return Vector3.ZERO


func _way_to(target: Vector3) -> Vector3:
	var map := get_world_3d().navigation_map
	if _path_age > 0.4 and NavigationServer3D.map_get_iteration_id(map) > 0:
		_path_age = 0.0
		_path = NavigationServer3D.map_get_path(map, global_position, target, true)
	while _path and (_path[0] - global_position).slide(Vector3.UP).length() < 0.3:
		_path.remove_at(0)
	return ((_path[0] if _path else target) - global_position).slide(Vector3.UP).normalized()


func _face(way: Vector3, delta: float) -> void:
	global_rotation.y = lerp_angle(global_rotation.y, atan2(-way.x, -way.z), minf(8.0 * delta, 1.0))


## Leans back first, which gives the player time to step away.
func _wind_up() -> void:
	_wind_up_left = WIND_UP
	var tween := create_tween()
	tween.tween_property(_look, "rotation", Vector3(0.25, -0.5, 0), WIND_UP - 0.08)
	tween.tween_property(_look, "rotation", Vector3(-0.35, 0.6, 0), 0.1)
	tween.tween_property(_look, "rotation", Vector3.ZERO, 0.3)


func _attack(distance: float, sees: bool) -> void:
	_rest_left = rest_seconds
	if sees and distance < reach + 0.3:
		player.take_damage(damage)
		return
	var aim := centre().direction_to(player.centre_of_body())
	for index in bolts:
		var bolt: Node3D = BOLT.instantiate()
		# As a child it is cleared with the level.
		add_child(bolt)
		var way := aim.rotated(Vector3.UP, (index - (bolts - 1) / 2.0) * 0.3)
		bolt.look_at_from_position(centre(), centre() + way, way.cross(Vector3(0.6, 0.1, 0.8)))
