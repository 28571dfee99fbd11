from pydantic import BaseModel, Field


class DegreeSettings(BaseModel):
    """Degree"""

    fewest_contacts: int = Field(1, description="Leave out the actors with fewer contacts.")
