extends Area3D
## A shot, slow enough to be dodged.

const Player := preload("player.gd")
const SPEED := 9.0

var _seconds_left := 4.0


func _ready() -> void:
	body_entered.connect(_on_body_entered)


func _physics_process(delta: float) -> void:
	global_position -= global_basis.z * SPEED * delta
	_seconds_left -= delta
	if _seconds_left < 0.0:
		queue_free()


func _on_body_entered(body: Node3D) -> void:
	if body is Player:
		(body as Player).take_damage(1)
	queue_free()
