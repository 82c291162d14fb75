import pytest

from genkai import House, storey_weights, take_down

CORNERS = [[0, 0], [4000, 0], [4000, 3000], [0, 3000]]


def test_a_roof_garden_is_a_spec_of_a_region():
    """Lawn weighs 950 N/m² for frames and 850 for earthquake, here on 12 m²."""
    walls = [
        {"id": f"W{n}", "kind": "wall", "storey": 1, "start_mm": CORNERS[n - 1], "end_mm": CORNERS[n]} for n in range(4)
    ]
    roof = {"id": "R", "kind": "roof", "storey": 2, "outline_mm": CORNERS, "direction": "Y", "specs": ["lawn"]}
    house = House(storeys=[{"level": 1, "height_mm": 2800}], members=walls, regions=[roof])
    assert take_down(house).to_dict()["total_kn"] == pytest.approx(11.4)
    assert storey_weights(house).lumped_kn == pytest.approx((10.2,))
